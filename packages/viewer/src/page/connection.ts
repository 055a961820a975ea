/** Each file has a worker of its own, so that one that hangs or crashes the HDF5 library can be closed like any other. */
import { messageOf } from '@ndfile/core'
import { proxy, type Remote, wrap } from 'comlink'
import { NEEDS_HDF5, type Options, type Reader, type Source } from '../protocol'

/** What a worker's script leaves when a page loads it. */
declare function readerScript(): void

/** From a folder, a worker can load nothing, but the page can, and hands over the text. */
function textOf(url: string): Promise<string> {
  return new Promise((done, fail) => {
    const script = Object.assign(document.createElement('script'), { src: url })
    script.onload = () => done(String(readerScript))
    script.onerror = () => fail(new Error(`${url} is missing. Copy the whole folder of the viewer.`))
    document.head.append(script)
  })
}

const programs = new Map<string, string>()

/** A worker that starts from a Blob is bound by the page's security policy. */
async function programOf(script: string): Promise<string> {
  const known = programs.get(script)
  if (known) return known
  const { href, protocol } = new URL(script, location.href)
  const loading = protocol === 'file:' ? await textOf(href) : `importScripts(${JSON.stringify(href)})`
  const program = URL.createObjectURL(new Blob([loading, ';readerScript()'], { type: 'text/javascript' }))
  programs.set(script, program)
  return program
}

export interface Opened {
  readonly reader: Remote<Reader>
  readonly format: string
  readonly path: string
}

/** The worker lasts until `signal` ends. The HDF5 library takes seconds to load, so the first try is without it. */
export function openInWorker(
  source: Source,
  options: Options,
  warn: (message: string) => void,
  signal: AbortSignal,
): Promise<Opened> {
  async function openWith(script: string): Promise<Opened> {
    const program = await programOf(script)
    signal.throwIfAborted()
    const worker = new Worker(program)
    signal.addEventListener('abort', () => worker.terminate())
    const reader = wrap<Reader>(worker)
    const failure = new Promise<never>((_, fail) => {
      worker.onerror = ({ message }) =>
        fail(new Error(`The reader did not start (${message}). Is \`ndfile view\` still running?`))
    })
    try {
      return { reader, ...(await Promise.race([reader.open(source, options, proxy(warn)), failure])) }
    } catch (error) {
      worker.terminate()
      throw error
    }
  }
  return openWith('worker.js').catch((error: unknown) => {
    if (messageOf(error).includes(NEEDS_HDF5)) return openWith('worker-hdf5.js')
    throw error
  })
}
