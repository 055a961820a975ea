import { NdfileError } from '@ndfile/core'

const located = new WeakSet<NdfileError>()

export function placeOf(file: string, path: string): string {
  return path === '' ? file : `${file}: ${path}`
}

/** Runs `work`, naming `place` in its error unless something nearer to the cause has named one. */
export async function at<T>(place: string, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work()
  } catch (caught) {
    throw locate(caught, place)
  }
}

export function locate(caught: unknown, place: string): unknown {
  const error = caught instanceof RangeError ? fromRangeError(caught) : caught
  if (!(error instanceof NdfileError) || located.has(error)) return error
  const result = new NdfileError(error.code, `${place}: ${error.message}`, { cause: error.cause })
  located.add(result)
  return result
}

/** The runtime throws these when memory runs out, and when a view is read beyond its end. */
function fromRangeError(cause: RangeError): NdfileError {
  return /allocation failed|invalid (string|array|typed array) length/i.test(cause.message)
    ? new NdfileError('limit', 'there is not enough memory. Read a slice, or go through it with blocks().', {
        cause,
      })
    : new NdfileError(
        'corrupt',
        `a structure does not fit where it lies (${cause.message}). The file is damaged.`,
        { cause },
      )
}

/** For checks shared with user input: what would be wrong usage there is damage in a file. */
export function asDamage<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof NdfileError && error.code === 'usage')) throw error
    throw new NdfileError('corrupt', `${error.message} The file is damaged.`)
  }
}
