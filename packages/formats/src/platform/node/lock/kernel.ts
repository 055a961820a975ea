/** The lock that the kernel releases with its descriptor, however the process ends. HDF5 programs take it too. */
import { spawnSync } from 'node:child_process'
import { constants } from 'node:os'
import type Koffi from 'koffi'
import { isAllowed } from '../deno'
import { loadKoffi } from '../native'

/** `unavailable` without koffi, and on a file system that has no locks. */
export type LockOutcome = 'taken' | 'busy' | 'unavailable'
type TryLock = (descriptor: number, exclusive: boolean) => LockOutcome

function posixLock(koffi: typeof Koffi): TryLock {
  const flock = koffi.load(null).func('int flock(int, int)')
  const [SHARED, EXCLUSIVE, NO_WAIT] = [1, 2, 4]
  return (descriptor, exclusive) => {
    if (flock(descriptor, (exclusive ? EXCLUSIVE : SHARED) | NO_WAIT) === 0) return 'taken'
    return koffi.errno() === constants.errno.EWOULDBLOCK ? 'busy' : 'unavailable'
  }
}

function windowsLock(koffi: typeof Koffi): TryLock {
  const kernel = koffi.load('kernel32.dll')
  const handleOf = koffi.load(null).func('intptr_t uv_get_osfhandle(int)')
  const lockFile = kernel.func(
    'int __stdcall LockFileEx(intptr_t, uint32_t, uint32_t, uint32_t, uint32_t, void *)',
  )
  const lastError = kernel.func('uint32_t __stdcall GetLastError()')
  const [NO_WAIT, EXCLUSIVE, LOCK_VIOLATION] = [1, 2, 33]
  return (descriptor, exclusive) => {
    // Locked bytes cannot be read here. So this takes one byte at 2^62: past all data, but in HDF5's range.
    // An OVERLAPPED is two pointers, the low and the high word of the offset, and a handle.
    const overlapped = new Uint32Array(8)
    overlapped[process.arch === 'ia32' ? 3 : 5] = 2 ** 30
    if (lockFile(handleOf(descriptor), NO_WAIT | (exclusive ? EXCLUSIVE : 0), 0, 1, 0, overlapped))
      return 'taken'
    return lastError() === LOCK_VIOLATION ? 'busy' : 'unavailable'
  }
}

let native: TryLock | undefined

export function tryKernelLock(descriptor: number, mode: 'exclusive' | 'shared'): LockOutcome {
  const koffi = loadKoffi()
  if (!koffi) return 'unavailable'
  native ??= process.platform === 'win32' ? windowsLock(koffi) : posixLock(koffi)
  return native(descriptor, mode === 'exclusive')
}

/** Without koffi, the `flock` command can do it: the lock belongs to the open file, and so outlives the command. */
export function tryKernelLockByCommand(descriptor: number): LockOutcome {
  if (process.platform !== 'linux' || !isAllowed({ name: 'run' }) || !isAllowed({ name: 'env' }))
    return 'unavailable'
  const { status, stderr } = spawnSync('flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
  })
  if (status === 0) return 'taken'
  return status === 1 && stderr.length === 0 ? 'busy' : 'unavailable'
}
