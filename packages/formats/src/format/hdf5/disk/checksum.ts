function rotated(value: number, by: number): number {
  return (value << by) | (value >>> (32 - by))
}

/** Zeros follow the end. */
function wordAt(bytes: Uint8Array, at: number): number {
  let word = 0
  for (let i = Math.min(at + 4, bytes.length) - 1; i >= at; i--) word = (word << 8) | bytes[i]
  return word
}

const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4]
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24]

/** The checksum of HDF5's metadata: Jenkins's lookup3, which stirs three words 12 bytes at a time. */
export function lookup3(bytes: Uint8Array): number {
  let a = (0xdeadbeef + bytes.length) | 0
  let b = a
  let c = a
  for (let at = 0; at < bytes.length; at += 12) {
    a = (a + wordAt(bytes, at)) | 0
    b = (b + wordAt(bytes, at + 4)) | 0
    c = (c + wordAt(bytes, at + 8)) | 0
    if (at + 12 >= bytes.length) break
    // After each step the words move on by one place, and after six they are back.
    for (let step = 0; step < MIX_ROTATIONS.length; step++) {
      const stirred = (a - c) ^ rotated(c, MIX_ROTATIONS[step])
      a = b
      b = (c + b) | 0
      c = stirred
    }
  }
  for (const by of bytes.length > 0 ? FINAL_ROTATIONS : []) {
    const stirred = ((c ^ b) - rotated(b, by)) | 0
    c = a
    a = b
    b = stirred
  }
  return (bytes.length > 0 ? b : c) >>> 0
}
