import { roundUp, viewOf } from '@ndfile/core'

const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4]
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24]

function rotated(value: number, by: number): number {
  return (value << by) | (value >>> (32 - by))
}

/** The checksum of HDF5's metadata: Jenkins's lookup3, which stirs three words 12 bytes at a time. */
export function lookup3(bytes: Uint8Array): number {
  const padded = new Uint8Array(roundUp(bytes.length, 12))
  padded.set(bytes)
  const words = viewOf(padded)
  const state = new Uint32Array(3).fill(0xdeadbeef + bytes.length)
  for (let at = 0; at < padded.length; at += 12) {
    for (let i = 0; i < 3; i++) state[i] += words.getUint32(at + 4 * i, true)
    const last = at + 12 === padded.length
    for (const [step, by] of (last ? FINAL_ROTATIONS : MIX_ROTATIONS).entries()) {
      const [a, b, c] = [step % 3, (step + 1) % 3, (step + 2) % 3]
      if (last) {
        state[c] = (state[c] ^ state[b]) - rotated(state[b], by)
      } else {
        state[a] = (state[a] - state[c]) ^ rotated(state[c], by)
        state[c] += state[b]
      }
    }
  }
  return state[2]
}
