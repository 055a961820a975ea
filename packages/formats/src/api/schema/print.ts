/** A schema as TypeScript source, and as the value that the source stands for. */
import { type Json, jsonText } from '@ndfile/core'
import { describeWanted, type Wanted } from './parse'

export function schemaValue(wanted: Wanted): Json {
  if (wanted.kind === 'list') return [schemaValue(wanted.item)]
  if (wanted.kind !== 'struct') return wanted.kind === 'sparse' ? 'sparse' : describeWanted(wanted)
  return Object.fromEntries(
    wanted.members.map(({ name, optional, wanted }) => [optional ? `${name}?` : name, schemaValue(wanted)]),
  )
}

export function schemaSource(schema: Json, indent = ''): string {
  if (typeof schema !== 'object') return quoted(String(schema))
  if (Array.isArray(schema)) return `[${schemaSource(schema[0], indent)}]`
  const inner = `${indent}  `
  const lines = Object.entries(schema).map(
    ([key, value]) => `${inner}${keySource(key)}: ${schemaSource(value, inner)},\n`,
  )
  return lines.length === 0 ? '{}' : `{\n${lines.join('')}${indent}}`
}

function keySource(key: string): string {
  // Written in any other way, it would set the object's prototype.
  if (key === '__proto__') return `[${quoted(key)}]`
  return /^([A-Za-z_$][\w$]*|0|[1-9]\d{0,8})$/.test(key) ? key : quoted(key)
}

function quoted(text: string): string {
  const json = jsonText(text)
  return /['"]/.test(text) ? json : `'${json.slice(1, -1)}'`
}
