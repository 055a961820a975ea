/** Takes ever larger samples from the start of a file, until one shows the table and its delimiter. */
import { checkLimit } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../base/source'
import { detectDelimiter, mayDelimit } from './delimiter'
import { fits, leadsWithFigures } from './likeness'
import type { Syntax } from './rows'
import { longestRun, plainRows, type Run } from './runs'
import { rowsFrom, type SampleRow, type SampleText, sampleRows } from './sample'

export interface Located {
  readonly text: SampleText
  readonly syntax: Syntax
  readonly sample: readonly SampleRow[]
  readonly run?: Run
}

export interface Search extends Pick<Syntax, 'quotes' | 'widths'> {
  /** The delimiters to choose from, and the one for a table that shows none of them. */
  readonly candidates: readonly number[]
  readonly usual: number
}

const SAMPLE_BYTES = 2 ** 16
/** A sample with fewer lines than this is taken again, larger. */
const SAMPLE_LINES = 12
const LARGEST_SCALE = 64

const [LF, CR, HASH, PERCENT] = [10, 13, 35, 37]

/** The lines below the first that are neither blank nor marked, up to as many as a sample needs. */
function countLines(bytes: Uint8Array): number {
  let lines = 0
  let isAtStart = false
  for (let at = 0; at < bytes.length && lines < SAMPLE_LINES; at++) {
    const byte = bytes[at]
    if (byte === LF || byte === CR) isAtStart = true
    else if (isAtStart && !/\s/.test(String.fromCharCode(byte))) {
      isAtStart = false
      if (byte !== HASH && byte !== PERCENT) lines++
    }
  }
  return lines
}

async function readSample(
  source: ByteSource,
  start: number,
  line: number,
  scale: number,
): Promise<SampleText> {
  for (let length = SAMPLE_BYTES * scale; ; length *= 4) {
    const bytes = await readUpTo(source, start, length)
    const final = start + bytes.length === source.size
    const lines = countLines(bytes)
    if (final || lines >= SAMPLE_LINES || (lines > 1 && length >= 2 ** 22))
      return { bytes, start, line, final, scale }
    checkLimit('headerBytes', length)
  }
}

/** Whether rows far below the sample are still like those of its run, as they are not below mere settings. */
async function goesOn(source: ByteSource, { rows, pattern }: Run, syntax: Syntax): Promise<boolean> {
  const last = rows[rows.length - 1]
  const length = Math.max(3 * (last.end - last.start), 1024)
  const middle = Math.floor((last.end + source.size - length) / 2)
  for (const place of leadsWithFigures(pattern) ? [middle] : [middle, source.size - length]) {
    const far = plainRows(await rowsFrom(source, Math.max(place, last.start), length, syntax, false))
    const isAlike = (row: SampleRow): boolean =>
      fits(row, pattern) && (row.sorts[0] === '-' || (row.sorts[0] === 't') === (pattern.sorts[0] === 't'))
    if (!far.every(isAlike)) return false
  }
  return true
}

export async function locateTable(
  source: ByteSource,
  start: number,
  line: number,
  { candidates, usual, quotes, widths }: Search,
): Promise<Located> {
  for (let scale = 1; ; scale *= 4) {
    const text = await readSample(source, start, line, scale)
    const carriageReturns = text.bytes[text.bytes.findIndex((byte) => byte === LF || byte === CR)] === CR
    const base = { quotes, widths, carriageReturns }
    const samples = new Map(
      candidates
        .filter((delimiter) => mayDelimit(text, delimiter))
        .map((delimiter) => [delimiter, sampleRows(text, { ...base, delimiter })]),
    )
    const syntax = { ...base, delimiter: detectDelimiter(samples, usual) }
    const sample = samples.get(syntax.delimiter) ?? sampleRows(text, syntax)
    const run = longestRun(sample)
    const isWhole = sample.at(-1)?.end === source.size
    if (isWhole || scale === LARGEST_SCALE || !run || (await goesOn(source, run, syntax)))
      return { text, syntax, sample, run }
  }
}
