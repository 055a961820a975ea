import type { Writable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { piecesOf } from '../../base/source'
import type { Output } from '../../base/store'
import { MemoryStore } from '../../base/store'
import { ioError } from './errors'
import { createScratch } from './temporary'

/** Passes on what is written, keeping nothing: for writers that only go forward. */
class StreamStore extends MemoryStore {
  readonly #stream: Writable

  constructor(stream: Writable) {
    super()
    this.#stream = stream
  }

  override write(_offset: number, bytes: Uint8Array): Promise<void> {
    return new Promise((done, fail) => {
      // Copied, because a stream may keep what it is given, and a sink reuses its buffer.
      this.#stream.write(new Uint8Array(bytes), (error) => (error ? fail(ioError(error, 'write')) : done()))
    })
  }
}

/** A `borrowed` stream stays open for its owner. */
export function streamOutput(stream: Writable, seeks: boolean, borrowed: boolean): Output {
  // A failure reaches the callback of its write; without a listener it would also end the process.
  const ignore = (): void => {}
  stream.on('error', ignore)
  const direct = new StreamStore(stream)
  const store = seeks ? createScratch() : direct
  const finish = async (): Promise<void> => {
    await store.close()
    if (borrowed) stream.off('error', ignore)
    else await finished(stream.destroy()).catch(ignore)
  }
  return {
    store,
    async commit() {
      if (seeks) for await (const piece of piecesOf(store)) await direct.write(0, piece)
      await finish()
    },
    abandon: finish,
  }
}
