/** The caller's headers. They are taken to be secret, so no message quotes a value. */
import { NdfileError } from '@ndfile/core'
import type { HeaderValues } from '../../platform/transport'
import type { RemoteOptions } from '../options'

const NAME = /^[\w!#$%&'*+.^`|~-]+$/
const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/
/** These would change which bytes come. */
const RESERVED = ['range', 'if-range']

function refuse(message: string): never {
  throw new NdfileError('usage', message)
}

/** Names in lower case, with the values of a repeated one joined. */
export function checkedHeaders(headers: RemoteOptions['headers']): HeaderValues {
  const given = headers ?? {}
  const pairs = typeof given !== 'object' ? undefined : isPairs(given) ? [...given] : Object.entries(given)
  if (!pairs?.every(Array.isArray))
    refuse("headers must be an object, such as { Authorization: 'Bearer …' }.")
  const checked = new Map<string, string>()
  for (const [key, value] of pairs) {
    if (!NAME.test(key)) refuse('the name of an HTTP header is not valid. Use letters, digits and hyphens.')
    const name = key.toLowerCase()
    if (RESERVED.includes(name))
      refuse(`the header ${key} cannot be set, since ranges are chosen for each read. Leave it out.`)
    if (typeof value !== 'string' || !VALUE.test(value.trim()))
      refuse(`the value of the header ${key} is not valid. Give one line of ASCII text.`)
    const earlier = checked.has(name) ? checked.get(name) + (name === 'cookie' ? '; ' : ', ') : ''
    checked.set(name, earlier + value.trim())
  }
  return Object.fromEntries(checked)
}

function isPairs(headers: object): headers is Iterable<readonly [string, string]> {
  return Symbol.iterator in headers
}
