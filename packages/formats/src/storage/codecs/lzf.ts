import code from 'wasm:lzf'
import { damagedStream, OVERSIZED } from '../../base/stream-errors'
import { wasm } from '../../base/wasm'
import { type Codec, copied } from './codec'

const workspace = wasm<{
  decode(input: number, inputEnd: number, output: number, outputEnd: number): number
}>(code)

/** For the results −1, −2 and −3. */
const FAILURES = ['it ends inside a step', OVERSIZED, 'it copies from before its start']
/** Three bytes copy at most 264. */
const BEST_RATIO = 88
/** What the decoder may touch past the end. */
const SLACK = 32

export const codec: Codec = {
  decode(encoded, size, _settings, _mayBeShorter, allocate) {
    const room = Math.min(size, BEST_RATIO * encoded.length)
    const { calls, bytes, start } = workspace(encoded.length + room + SLACK)
    const output = start + encoded.length
    bytes.set(encoded, start)
    const length = calls.decode(start, output, output, output + room)
    if (length < 0) throw damagedStream(FAILURES[-1 - length])
    return copied(bytes.subarray(output, output + length), allocate)
  },
}
