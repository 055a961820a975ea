/** Each file has a worker of its own, so that one that hangs or crashes the HDF5 library can be closed like any other. */
import { type Remote, wrap } from 'comlink'
import type { Reader } from '../protocol'

/** Defined by worker.js. */
declare function readerScript(): void

export interface Connection {
  readonly reader: Remote<Reader>
  close(): void
}

let scriptUrl: string | undefined

export function connect(): Connection {
  scriptUrl ??= URL.createObjectURL(new Blob([`(${readerScript})()`], { type: 'text/javascript' }))
  const worker = new Worker(scriptUrl)
  return { reader: wrap<Reader>(worker), close: () => worker.terminate() }
}
