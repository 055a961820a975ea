/**
 * A shuffle stores the first byte of every element, then every second byte, and so on: a plane for each byte of an
 * element. Bytes after the last whole element stay at the end. Input and output must not overlap.
 *
 * Interleaving the bytes of the first half of some vectors with those of the second rotates the bits of each byte's
 * index by one. So four such rounds turn 16 elements into planes, and log2(item size) rounds turn them back.
 */
export { reserve } from './memory'

function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)
}

function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)
}

function zip2(from: usize, fromStep: usize, to: usize, toStep: usize, rounds: i32): void {
  let a = v128.load(from)
  let b = v128.load(from + fromStep)
  for (let round = 0; round < rounds; round++) {
    const low = zipLow(a, b)
    b = zipHigh(a, b)
    a = low
  }
  v128.store(to, a)
  v128.store(to + toStep, b)
}

function zip4(from: usize, fromStep: usize, to: usize, toStep: usize, rounds: i32): void {
  let a = v128.load(from)
  let b = v128.load(from + fromStep)
  let c = v128.load(from + 2 * fromStep)
  let d = v128.load(from + 3 * fromStep)
  for (let round = 0; round < rounds; round++) {
    const second = zipHigh(a, c)
    a = zipLow(a, c)
    c = zipLow(b, d)
    d = zipHigh(b, d)
    b = second
  }
  v128.store(to, a)
  v128.store(to + toStep, b)
  v128.store(to + 2 * toStep, c)
  v128.store(to + 3 * toStep, d)
}

function zip8(from: usize, fromStep: usize, to: usize, toStep: usize, rounds: i32): void {
  let a = v128.load(from)
  let b = v128.load(from + fromStep)
  let c = v128.load(from + 2 * fromStep)
  let d = v128.load(from + 3 * fromStep)
  let e = v128.load(from + 4 * fromStep)
  let f = v128.load(from + 5 * fromStep)
  let g = v128.load(from + 6 * fromStep)
  let h = v128.load(from + 7 * fromStep)
  for (let round = 0; round < rounds; round++) {
    const second = zipHigh(a, e)
    const third = zipLow(b, f)
    const fourth = zipHigh(b, f)
    a = zipLow(a, e)
    e = zipLow(c, g)
    f = zipHigh(c, g)
    g = zipLow(d, h)
    h = zipHigh(d, h)
    b = second
    c = third
    d = fourth
  }
  v128.store(to, a)
  v128.store(to + toStep, b)
  v128.store(to + 2 * toStep, c)
  v128.store(to + 3 * toStep, d)
  v128.store(to + 4 * toStep, e)
  v128.store(to + 5 * toStep, f)
  v128.store(to + 6 * toStep, g)
  v128.store(to + 7 * toStep, h)
}

export function shuffle(items: usize, planes: usize, length: usize, itemSize: usize): void {
  const count = length / itemSize
  let i: usize = 0
  if (ASC_FEATURE_SIMD) {
    const end = count & ~15
    if (itemSize === 2) for (; i < end; i += 16) inline.always(zip2(items + 2 * i, 16, planes + i, count, 4))
    if (itemSize === 4) for (; i < end; i += 16) inline.always(zip4(items + 4 * i, 16, planes + i, count, 4))
    if (itemSize === 8) for (; i < end; i += 16) inline.always(zip8(items + 8 * i, 16, planes + i, count, 4))
  }
  for (; i < count; i++)
    for (let byte: usize = 0; byte < itemSize; byte++)
      store<u8>(planes + byte * count + i, load<u8>(items + i * itemSize + byte))
  memory.copy(planes + count * itemSize, items + count * itemSize, length % itemSize)
}

export function unshuffle(planes: usize, items: usize, length: usize, itemSize: usize): void {
  const count = length / itemSize
  let i: usize = 0
  if (ASC_FEATURE_SIMD) {
    const end = count & ~15
    if (itemSize === 2) for (; i < end; i += 16) inline.always(zip2(planes + i, count, items + 2 * i, 16, 1))
    if (itemSize === 4) for (; i < end; i += 16) inline.always(zip4(planes + i, count, items + 4 * i, 16, 2))
    if (itemSize === 8) for (; i < end; i += 16) inline.always(zip8(planes + i, count, items + 8 * i, 16, 3))
  }
  for (; i < count; i++)
    for (let byte: usize = 0; byte < itemSize; byte++)
      store<u8>(items + i * itemSize + byte, load<u8>(planes + byte * count + i))
  memory.copy(items + count * itemSize, planes + count * itemSize, length % itemSize)
}
