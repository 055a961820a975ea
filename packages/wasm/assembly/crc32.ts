/** Divides by a multiple of CRC-32's polynomial that has only five terms. `formats/src/base/crc32.ts` says how. */
export { reserve } from './memory'

/** Adds to each word of 16 bytes those that lie 145, 183, 211 and 300 words before its place in `quotient`. */
export function fold(start: usize, end: usize, quotient: usize): void {
  const step: usize = ASC_FEATURE_SIMD ? 16 : 1
  for (let at = start, far = quotient - 16 * 300; at < end; at += step, far += step) {
    if (ASC_FEATURE_SIMD) {
      const older = v128.xor(v128.load(far), v128.load(far, 16 * 89))
      const newer = v128.xor(v128.load(far, 16 * 117), v128.load(far, 16 * 155))
      v128.store(at, v128.xor(v128.load(at), v128.xor(older, newer)))
    } else {
      const older = load<u8>(far) ^ load<u8>(far, 16 * 89)
      store<u8>(at, load<u8>(at) ^ older ^ load<u8>(far, 16 * 117) ^ load<u8>(far, 16 * 155))
    }
  }
}
