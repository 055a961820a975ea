/** The program of a worker process: converts the files that it is sent, one at a time. */
import { type ErrorCode, messageOf, NdfileError, nameOptionsAsFlags } from '@ndfile/core'
import { type ConvertOptions, convert, type Progress } from '@ndfile/formats'
import { keepHeapSmall } from '../heap'

nameOptionsAsFlags()
await keepHeapSmall()

export interface Request {
  readonly input: string
  readonly output: string
  readonly options: ConvertOptions
}

/** An error as plain data. A fault of our own has no code. */
export interface Failure {
  readonly code?: ErrorCode
  readonly message: string
  readonly stack?: string
}

export type Reply =
  | { kind: 'ready' }
  | { kind: 'warning'; message: string }
  | { kind: 'progress'; fraction: number }
  | { kind: 'done'; failure?: Failure }

const PROGRESS_MS = 100

function reply(message: Reply): void {
  // Sending fails only once the parent is gone, and that ends this process too.
  process.send?.(message, undefined, undefined, () => {})
}

function failureOf(error: unknown): Failure {
  const code = error instanceof NdfileError ? error.code : undefined
  return { code, message: messageOf(error), stack: error instanceof Error ? error.stack : undefined }
}

process.on('message', ({ input, output, options }: Request) => {
  let nextProgress = Date.now() + PROGRESS_MS
  const onProgress = ({ done, total }: Progress): void => {
    if (Date.now() < nextProgress) return
    nextProgress = Date.now() + PROGRESS_MS
    reply({ kind: 'progress', fraction: done / (total || 1) })
  }
  const onWarning = (message: string): void => reply({ kind: 'warning', message })
  convert(input, output, { ...options, onProgress, onWarning }).then(
    () => reply({ kind: 'done' }),
    (error: unknown) => reply({ kind: 'done', failure: failureOf(error) }),
  )
})

// Should the parent be killed, `exit` runs the hook that removes an unfinished file.
process.on('disconnect', () => process.exit())
reply({ kind: 'ready' })
