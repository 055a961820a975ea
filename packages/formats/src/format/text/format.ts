import { once } from '../../base/once'
import type { ReadOptions } from '../../ops/options'
import type { Format } from '../format'

/** The options that only text has a use for. */
export const TEXT_OPTIONS = [
  'delimiter',
  'decimal',
  'header',
  'skipRows',
  'skipFooter',
  'thousands',
  'widths',
  'dates',
  'encoding',
  'quotes',
] as const satisfies (keyof ReadOptions)[]

const reader = once(() => import('./read'))

/** The two differ in what they write, and in the delimiter that they try first. Either reads any table. */
function textFormat(
  name: 'csv' | 'tsv',
  delimiter: string,
  extensions: string[],
  outputExtensions: string[],
): Format {
  const format: Format = {
    name,
    extensions,
    outputExtensions,
    takes: ['dtype', ...TEXT_OPTIONS],
    guess: async (source) => (await import('./encoding')).looksLikeText(source, name === 'tsv'),
    reader: async () => ({
      open: async (source, options, scope) => (await reader()).openTable(source, delimiter, options, scope),
    }),
    writer: once(async () => (await import('./write')).writerFor(delimiter)),
    addsRows: async () => ({
      rowAdder: async (source, options, scope) =>
        (await import('./append')).tableAdder(source, format, delimiter, options, scope),
    }),
  }
  return format
}

export const tsv = textFormat('tsv', '\t', ['.tsv', '.tab'], ['.txt'])
export const csv = textFormat('csv', ',', ['.csv'], [])
