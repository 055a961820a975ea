/** IEEE binary16: a sign bit, 5 bits of exponent biased by 15, and 10 bits of fraction. */

const SMALLEST_NORMAL = 2 ** -14
/** Halfway between the largest finite value, 65504, and the next power of two. */
const OVERFLOW = 65520

/** The nearest binary16, ties to even. Rounds once: going through float32 first would round twice. */
export function toFloat16Bits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0
  const magnitude = Math.abs(value)
  if (magnitude >= OVERFLOW) return sign | 0x7c00
  // Subnormals share the spacing of the first normal binade.
  const binade = magnitude < SMALLEST_NORMAL ? 0 : 31 - Math.clz32(magnitude / SMALLEST_NORMAL)
  // The significand's leading 1, and a carry out of it, add to the exponent field.
  return sign | ((binade << 10) + roundToEven((magnitude * 2 ** 24) / (1 << binade)))
}

/** Doubles above 2^52 have no fraction, so the addition does the rounding. */
function roundToEven(value: number): number {
  return value + 2 ** 52 - 2 ** 52
}

export function fromFloat16Bits(bits: number): number {
  const exponent = (bits >> 10) & 0x1f
  const fraction = bits & 0x3ff
  const sign = bits & 0x8000 ? -1 : 1
  if (exponent === 0x1f) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY
  return sign * (exponent ? (0x400 + fraction) * (1 << (exponent - 1)) : fraction) * 2 ** -24
}

export function roundToFloat16(value: number): number {
  return fromFloat16Bits(toFloat16Bits(value))
}

/** The bits of the float32 for each binary16. NaNs keep their sign and payload. */
let widened: Int32Array | undefined

function allWidened(): Int32Array {
  const words = new Int32Array(2 ** 16)
  const floats = new Float32Array(words.buffer)
  for (let bits = 0; bits < words.length; bits++) {
    if ((bits & 0x7fff) > 0x7c00) words[bits] = ((bits & 0x8000) << 16) | 0x7f800000 | ((bits & 0x3ff) << 13)
    else floats[bits] = fromFloat16Bits(bits)
  }
  return words
}

export function widenFloat16(
  halves: Uint16Array,
  floats: Float32Array = new Float32Array(halves.length),
): Float32Array {
  widened ??= allWidened()
  const [table, words] = [widened, new Int32Array(floats.buffer, floats.byteOffset, floats.length)]
  for (let i = 0; i < halves.length; i++) words[i] = table[halves[i]]
  return floats
}

/** Of float32 bits, for a magnitude that is normal in binary16: adding just under half, and the odd bit, rounds to even. */
function narrowNormal(word: number): number {
  const magnitude = (word & 0x7fffffff) - ((127 - 15) << 23)
  return ((word >>> 16) & 0x8000) | ((magnitude + 0xfff + ((magnitude >> 13) & 1)) >> 13)
}

export function narrowToFloat16(
  values: Float32Array | Float64Array,
  halves: Uint16Array = new Uint16Array(values.length),
): Uint16Array {
  const words =
    values instanceof Float32Array && new Int32Array(values.buffer, values.byteOffset, values.length)
  for (let i = 0; i < values.length; i++) {
    const magnitude = Math.abs(values[i])
    if (words && magnitude >= SMALLEST_NORMAL && magnitude < OVERFLOW) halves[i] = narrowNormal(words[i])
    else if (words && Number.isNaN(magnitude))
      halves[i] = ((words[i] >>> 16) & 0x8000) | 0x7c00 | ((words[i] >> 13) & 0x3ff || 0x200)
    else halves[i] = toFloat16Bits(values[i])
  }
  return halves
}
