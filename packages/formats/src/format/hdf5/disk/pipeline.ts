/**
 * The filters of a dataset: a version, a count, and in version 1 six spare bytes. Each has its number, the length
 * of its name, flags and a count of parameters (2 each), then the name and the parameters (4 each). Version 1 pads
 * both to 8 bytes. Version 2 has no name, nor its length, for a number below 256.
 */
import type { Cursor } from '@ndfile/core'
import type { Filter } from 'h5wasm'
import { damaged } from './disk'

const MOST_FILTERS = 32
const FIRST_NAMED = 256

/** Without their names. */
export function parsePipeline(message: Cursor): Filter[] {
  const [version, count] = [message.uint(1), message.uint(1)]
  if (version < 1 || version > 2 || count > MOST_FILTERS)
    throw damaged('a list of filters is of an unknown form')
  message.skip(version === 1 ? 6 : 0)
  return Array.from({ length: count }, () => {
    const id = message.uint(2)
    const nameLength = version === 1 || id >= FIRST_NAMED ? message.uint(2) : 0
    if (version === 1 && nameLength % 8 > 0) throw damaged("a filter's name is not padded")
    const length = message.skip(2).uint(2)
    message.skip(nameLength)
    const parameters = Array.from({ length }, () => message.uint(4))
    message.skip(version === 1 ? 4 * (length % 2) : 0)
    return { id, name: '', cd_values: parameters }
  })
}
