/** The calls that map a file, for each operating system. Addresses are bigints. */
import { NdfileError } from '@ndfile/core'
import type Koffi from 'koffi'

export interface MappingCalls {
  /** Always writable. Unless `shared`, writes go to private copies of the pages. */
  map(descriptor: number, offset: number, length: number, shared: boolean): bigint
  flush(address: bigint, length: number): Promise<void>
  /** Puts zeros in the file's place, so that the addresses stay valid. */
  sever(address: bigint, length: number): void
  /** Frees the addresses. */
  release(address: bigint, length: number, severed: boolean): void
}

/** Offsets must be multiples of this on Windows, and it is a multiple of every page size in use. */
export const GRANULARITY = 2 ** 16

function failed(call: string, code: number): NdfileError {
  return new NdfileError(
    'io',
    `${call} failed with system error ${code}. map.read and map.write work without a mapping.`,
  )
}

function posixCalls(koffi: typeof Koffi): MappingCalls {
  const libc = koffi.load(null)
  const mmap = libc.func('intptr_t mmap(uintptr_t, size_t, int, int, int, int64_t)')
  const msync = libc.func('int msync(uintptr_t, size_t, int)')
  const munmap = libc.func('int munmap(uintptr_t, size_t)')
  const [READ_WRITE, SHARED, PRIVATE, FIXED] = [3, 1, 2, 0x10]
  const [ANONYMOUS, NO_RESERVE, SYNC] =
    process.platform === 'darwin' ? [0x1000, 0x40, 0x10] : [0x20, 0x4000, 4]

  function checkedMap(
    address: bigint,
    length: number,
    flags: number,
    descriptor: number,
    offset: number,
  ): bigint {
    const result = BigInt(mmap(address, length, READ_WRITE, flags, descriptor, offset))
    if (result === -1n) throw failed('mmap', koffi.errno())
    return result
  }
  return {
    map: (descriptor, offset, length, shared) =>
      checkedMap(0n, length, shared ? SHARED : PRIVATE | NO_RESERVE, descriptor, offset),
    async flush(address, length) {
      if (msync(address, length, SYNC) !== 0) throw failed('msync', koffi.errno())
    },
    sever: (address, length) =>
      void checkedMap(address, length, PRIVATE | FIXED | ANONYMOUS | NO_RESERVE, -1, 0),
    release: (address, length) => munmap(address, length),
  }
}

function windowsCalls(koffi: typeof Koffi): MappingCalls {
  const kernel = koffi.load('kernel32.dll')
  // Node has its own table of descriptors, which only its own copy of libuv can look into.
  const handleOf = koffi.load(null).func('intptr_t uv_get_osfhandle(int)')
  const createMapping = kernel.func(
    'uintptr_t __stdcall CreateFileMappingW(intptr_t, void *, uint32_t, uint32_t, uint32_t, void *)',
  )
  const mapView = kernel.func(
    'uintptr_t __stdcall MapViewOfFile(uintptr_t, uint32_t, uint32_t, uint32_t, size_t)',
  )
  const flushView = kernel.func('int __stdcall FlushViewOfFile(uintptr_t, size_t)')
  const unmapView = kernel.func('int __stdcall UnmapViewOfFile(uintptr_t)')
  const allocate = kernel.func('uintptr_t __stdcall VirtualAlloc(uintptr_t, size_t, uint32_t, uint32_t)')
  const free = kernel.func('int __stdcall VirtualFree(uintptr_t, size_t, uint32_t)')
  const closeHandle = kernel.func('int __stdcall CloseHandle(uintptr_t)')
  const lastError = kernel.func('uint32_t __stdcall GetLastError()')
  const [PAGE_READWRITE, PAGE_WRITECOPY, MAP_COPY, MAP_WRITE, COMMIT_AND_RESERVE, RELEASE] = [
    4, 8, 1, 2, 0x3000, 0x8000,
  ]
  return {
    map(descriptor, offset, length, shared) {
      const mapping = createMapping(
        handleOf(descriptor),
        null,
        shared ? PAGE_READWRITE : PAGE_WRITECOPY,
        0,
        0,
        null,
      )
      if (!mapping) throw failed('CreateFileMapping', lastError())
      const address = mapView(
        mapping,
        shared ? MAP_WRITE : MAP_COPY,
        Math.floor(offset / 2 ** 32),
        offset % 2 ** 32,
        length,
      )
      const code = lastError()
      closeHandle(mapping)
      if (!address) throw failed('MapViewOfFile', code)
      return BigInt(address)
    },
    async flush(address, length) {
      if (!flushView(address, length)) throw failed('FlushViewOfFile', lastError())
    },
    sever(address, length) {
      unmapView(address)
      if (!allocate(address, length, COMMIT_AND_RESERVE, PAGE_READWRITE))
        throw failed('VirtualAlloc', lastError())
    },
    release: (address, _length, severed) => (severed ? free(address, 0, RELEASE) : unmapView(address)),
  }
}

let calls: MappingCalls | undefined

/** `undefined` on a system whose calls and constants are not known here. */
export function mappingCalls(koffi: typeof Koffi): MappingCalls | undefined {
  if (!['linux', 'darwin', 'win32'].includes(process.platform) || !['x64', 'arm64'].includes(process.arch))
    return undefined
  calls ??= process.platform === 'win32' ? windowsCalls(koffi) : posixCalls(koffi)
  return calls
}
