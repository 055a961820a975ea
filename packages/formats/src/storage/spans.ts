import { AT_ONCE, forEachAtOnce } from '../base/parallel'
import { type ByteSource, readBytes } from '../base/source'

/** A run of bytes in a source. */
export interface Span {
  readonly source: ByteSource
  readonly offset: number
  readonly length: number
  /** Its bytes, where finding it has fetched them. They are read once, and may then be freed. */
  readonly fetched?: Uint8Array
}

const PAGE_BYTES = 4096

/** A gap of up to this is read and dropped, which costs less than a second request. */
export function maxGap(source: ByteSource): number {
  return source.gap ?? PAGE_BYTES
}

/** The bytes of each span. Neighbours are read as one. */
export async function readSpans(spans: readonly Span[]): Promise<Uint8Array[]> {
  const runs: { source: ByteSource; start: number; end: number; members: number[] }[] = []
  const results: Uint8Array[] = []
  for (const index of [...spans.keys()].sort((a, b) => spans[a].offset - spans[b].offset)) {
    const { source, offset, length, fetched } = spans[index]
    const run = runs.at(-1)
    if (fetched) results[index] = fetched
    else if (run?.source === source && offset <= run.end + maxGap(source)) {
      run.end = Math.max(run.end, offset + length)
      run.members.push(index)
    } else runs.push({ source, start: offset, end: offset + length, members: [index] })
  }
  await forEachAtOnce(runs, Math.min(runs.length, AT_ONCE), async ({ source, start, end, members }) => {
    const bytes = await readBytes(source, start, end - start, 'a chunk')
    for (const index of members) {
      const { offset, length } = spans[index]
      results[index] = bytes.subarray(offset - start, offset - start + length)
    }
  })
  return results
}
