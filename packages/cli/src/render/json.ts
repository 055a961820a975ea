export { jsonText as toJson } from '@ndfile/core'
