import { copy16 } from './copies'

export { reserve } from './memory'

/**
 * Gives the first run of each of `count` chunks, then the second of each, and so on. The chunks start `pitch` apart.
 * It reads and writes up to 16 bytes past either end.
 */
export function weave(
  input: usize,
  pitch: usize,
  count: usize,
  size: usize,
  run: usize,
  output: usize,
): void {
  let to = output
  for (let start = input; start < input + size; start += run) {
    for (let from = start, end = start + count * pitch; from < end; from += pitch, to += run) {
      if (ASC_FEATURE_SIMD) for (let i: usize = 0; i < run; i += 16) copy16(to + i, from + i)
      else memory.copy(to, from, run)
    }
  }
}
