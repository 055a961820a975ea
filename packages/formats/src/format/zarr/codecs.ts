/** The codecs that go from bytes to bytes, by the names that numcodecs and version 3 give them. */
import {
  type DataType,
  fromNumpyCode,
  ITEM_SIZES,
  isFloat,
  isInteger,
  longDoubleOf,
  parseType,
} from '@ndfile/core'
import type { CodecStep } from '../../storage/codecs/registry'
import type { Version } from './array'
import { countFrom, type Json, type JsonObject, type Named, unknownPart } from './json'

function deltaType(code: Json | undefined): DataType {
  const type =
    typeof code !== 'string'
      ? undefined
      : Object.hasOwn(ITEM_SIZES, code)
        ? parseType(code)
        : fromNumpyCode(code)
  if (type && (isInteger(type) || (isFloat(type) && type.itemSize > 2 && !longDoubleOf(type)))) return type
  throw unknownPart('delta filter for the type', code ?? null)
}

/** The settings that matter only to a writer are kept for an append. */
const levelOf = ({ level, clevel = level }: JsonObject): number | undefined =>
  typeof clevel === 'bigint' ? Number(clevel) : undefined

const STEPS = new Map<string, (settings: JsonObject, type: DataType) => CodecStep | undefined>([
  ['gzip', (settings) => ({ name: 'zlib', wrapper: 'gzip', level: levelOf(settings) })],
  ['zlib', (settings) => ({ name: 'zlib', wrapper: 'zlib', level: levelOf(settings) })],
  ['blosc', (settings, { itemSize }) => ({ name: 'blosc', itemSize, level: levelOf(settings) })],
  ['zstd', (settings) => ({ name: 'zstd', level: levelOf(settings) })],
  ['lz4', () => ({ name: 'lz4-block' })],
  [
    'shuffle',
    ({ elementsize = 4n }) => ({ name: 'shuffle', itemSize: countFrom(elementsize, 'elementsize') || 1 }),
  ],
  [
    'delta',
    ({ dtype, astype }) => ({ name: 'delta', type: deltaType(dtype), stored: deltaType(astype ?? dtype) }),
  ],
  ['crc32c', ({ location }) => ({ name: 'crc32c', atStart: location === 'start' })],
  // It rounds values as they are written, and leaves nothing to undo.
  ['bitround', () => undefined],
])

export function stepsFrom(codecs: readonly Named[], type: DataType): CodecStep[] {
  return codecs.flatMap(({ name, settings }) => {
    const step = STEPS.get(name.replace(/^numcodecs\./, ''))
    if (!step) throw unknownPart('codec', name)
    return step(settings, type) ?? []
  })
}

function described(step: CodecStep, version: Version): Named {
  const level = BigInt(('level' in step ? step.level : undefined) ?? 1)
  switch (step.name) {
    case 'zlib':
      return { name: step.wrapper, settings: { level } }
    case 'zstd':
      return { name: 'zstd', settings: version === 2 ? { level } : { level, checksum: false } }
    case 'blosc': {
      const shuffle =
        version === 2 ? { shuffle: 1n } : { shuffle: 'shuffle', typesize: BigInt(step.itemSize ?? 1) }
      return { name: 'blosc', settings: { cname: 'lz4', clevel: level, ...shuffle, blocksize: 0n } }
    }
    case 'shuffle':
      return { name: 'shuffle', settings: { elementsize: BigInt(step.itemSize) } }
    default:
      throw unknownPart('codec', step.name)
  }
}

export function codecJson(step: CodecStep, version: Version): Json {
  const { name, settings } = described(step, version)
  return version === 2 ? { id: name, ...settings } : { name, configuration: settings }
}

/** For `info`. */
export function compressionOf(steps: readonly CodecStep[]): string | undefined {
  const names = steps.map((step) => (step.name === 'zlib' ? step.wrapper : step.name.replace('-block', '')))
  return names.join(', ') || undefined
}
