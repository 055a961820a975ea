import { opaqueType } from '@ndfile/core'
import { type ByteSource, joinSources } from '../../../base/source'
import { readRegion } from '../../../storage/strided'

/** `count` runs of `length` bytes, `stride` apart. */
interface Extent {
  readonly offset: number
  readonly length: number
  stride: number
  count: number
}

/** Where the bytes of one variable lie. Regular pieces take one entry, however many they are. */
export class Extents {
  readonly #extents: Extent[] = []

  add(offset: number, length: number, stride: number, count: number): void {
    if (length * count === 0) return
    const whole = count > 1 && stride === length
    const next = whole
      ? { offset, length: length * count, stride, count: 1 }
      : { offset, length, stride, count }
    const last = this.#extents.at(-1)
    if (last && next.count === 1 && last.length === next.length) {
      if (last.count === 1 && offset > last.offset) last.stride = offset - last.offset
      if (offset === last.offset + last.count * last.stride) {
        last.count++
        return
      }
    }
    this.#extents.push(next)
  }

  /** The bytes side by side. */
  sourceIn(data: ByteSource): ByteSource {
    return joinSources(this.#extents.map((extent) => extentSource(data, extent)))
  }
}

function extentSource(data: ByteSource, { offset, length, stride, count }: Extent): ByteSource {
  const rows = { type: opaqueType(1), shape: [count, stride], layout: 'C' } as const
  return {
    size: length * count,
    async addressOf(start, wanted) {
      const [row, column] = [Math.floor(start / length), start % length]
      const isOneRun = column + wanted <= length || stride === length
      return isOneRun ? data.addressOf?.(offset + row * stride + column, wanted) : undefined
    },
    async read(start, into) {
      for (let done = 0; done < into.length; ) {
        const [row, column] = [Math.floor((start + done) / length), (start + done) % length]
        const wholeRows = column === 0 ? Math.floor((into.length - done) / length) : 0
        if (wholeRows > 1) {
          into.set(
            await readRegion(data, offset, rows, [
              { start: row, step: 1, count: wholeRows },
              { start: 0, step: 1, count: length },
            ]),
            done,
          )
          done += wholeRows * length
        } else {
          const part = into.subarray(done, done + length - column)
          await data.read(offset + row * stride + column, part)
          done += part.length
        }
      }
    },
  }
}
