import { messageOf, NdfileError } from '@ndfile/core'

const EXPLANATIONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'a part of the path is not a folder. Check the path.',
  EISDIR: 'this is a folder. Name a file.',
  EACCES: 'permission is denied.',
  EPERM: 'the operation is not permitted.',
  EROFS: 'the file system is read-only.',
  ENOSPC: 'the disk is full. Free some space, or use another disk.',
  EDQUOT: 'the disk quota is used up. Free some space, or use another disk.',
  EFBIG: 'the file is larger than the file system or `ulimit -f` allows.',
  EMFILE: 'too many files are open. Close some, or raise `ulimit -n`.',
}

/** The system quotes the path that failed. A URL that was taken for one may hold a key. */
const QUOTED_URL = /['/][a-z][a-z\d+.-]+:\//i

export function systemCode(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined
}

/** A failed system call as one of our errors. `action` completes "cannot …". */
export function ioError(cause: unknown, action: string): NdfileError {
  if (cause instanceof NdfileError) return cause
  const code = systemCode(cause) ?? ''
  const isUrl = QUOTED_URL.test(messageOf(cause))
  const explanation = isUrl
    ? 'this is neither a file nor a valid http: or https: URL. Check the address.'
    : (EXPLANATIONS[code] ?? `${messageOf(cause)}.`)
  return new NdfileError(
    code === 'ENOENT' && action === 'open' ? 'not-found' : 'io',
    `cannot ${action}: ${explanation}`,
    isUrl ? undefined : { cause },
  )
}

export function attempt<T>(action: string, call: () => T): T {
  try {
    return call()
  } catch (error) {
    throw ioError(error, action)
  }
}

/** Whether the call went through. For steps whose failure loses no data. */
export function succeeds(call: () => void): boolean {
  try {
    call()
    return true
  } catch {
    return false
  }
}
