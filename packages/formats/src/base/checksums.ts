/** Checksums in plain JavaScript, for runtimes that offer none. */

let crcTable: Int32Array | undefined

function makeCrcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
    return crc
  })
}

export function crc32(bytes: Uint8Array, previous: number): number {
  crcTable ??= makeCrcTable()
  let crc = ~previous
  for (let i = 0; i < bytes.length; i++) crc = crcTable[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8)
  return ~crc >>> 0
}

const ADLER_MODULUS = 65521
/** Bytes that can be summed before the second sum outgrows 31 bits. */
const ADLER_RUN = 3800

export function adler32(bytes: Uint8Array, previous: number): number {
  let low = previous & 0xffff
  let high = previous >>> 16
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0
      high = (high + low) | 0
    }
    low %= ADLER_MODULUS
    high %= ADLER_MODULUS
  }
  return ((high << 16) | low) >>> 0
}
