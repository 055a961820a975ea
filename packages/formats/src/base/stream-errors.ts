/** How inflating fails, in the same words on every platform. */
import { NdfileError } from '@ndfile/core'

export const OVERSIZED = 'it holds more than its declared size'

export function shortStream(cause?: unknown): NdfileError {
  return new NdfileError(
    'truncated',
    'the compressed data ends too soon. The file is cut short: copy or download it again.',
    { cause },
  )
}

export function damagedStream(reason: string, cause?: unknown): NdfileError {
  return new NdfileError(
    'corrupt',
    `the compressed data is damaged (${reason}). Restore the file from a good copy.`,
    { cause },
  )
}
