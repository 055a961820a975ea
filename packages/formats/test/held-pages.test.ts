import fc from 'fast-check'
import { expect, test } from 'vitest'
import { HeldPages } from '../src/base/held-pages'
import { bytesSource } from '../src/base/source'

const SIZE = 10_000
const original = Buffer.from(Array.from({ length: SIZE }, (_, i) => i % 7))
const span = fc
  .tuple(fc.nat(SIZE), fc.nat(5000))
  .map(([start, length]) => [start, Math.min(start + length, SIZE)])

test('held changes read back as a copy would, and their patches make that copy', () => {
  const property = fc.property(fc.array(fc.tuple(span, fc.nat(9))), span, (writes, [from, to]) => {
    const [held, expected] = [new HeldPages(bytesSource(original)), Buffer.from(original)]
    for (const [[start, end], value] of writes) {
      held.writeSync(start, Buffer.alloc(end - start, value))
      expected.fill(value, start, end)
    }
    const [read, patched] = [Buffer.alloc(to - from), Buffer.from(original)]
    held.readSync(from, read)
    for (const { offset, after } of held.patches()) patched.set(after, offset)
    expect([read.equals(expected.subarray(from, to)), patched.equals(expected)]).toEqual([true, true])
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
