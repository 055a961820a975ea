import { option } from './option-names'

/** What went wrong, for a program to branch on. The message is for people. */
export type ErrorCode =
  | 'unknown-format'
  | 'corrupt'
  | 'truncated'
  | 'unsupported'
  | 'lossy'
  | 'not-found'
  | 'limit'
  | 'usage'
  | 'io'

/** Every failure of this library. The message names the file, the place, the cause and the remedy. */
export class NdfileError extends Error {
  override readonly name = 'NdfileError'
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options)
    this.code = code
  }
}

/** Hears of the first value that an operation would change. It throws to refuse, or returns to allow. */
export type OnLoss = (change: string) => void

export const refuseLoss: OnLoss = (change) => {
  throw new NdfileError(
    'lossy',
    `${change}. Choose a type that holds it, or allow the change with ${option('lossy', true)}.`,
  )
}

export const allowLoss: OnLoss = () => {}

export function messageOf(error: unknown): string {
  // Under Jest, the errors of Node's own modules are of another realm.
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error)
}
