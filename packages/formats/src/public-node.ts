/** `ndfile` under Node: what works everywhere, and what needs a file system. */

export { appendArray, appendRows, openAppender } from './api/append/append'
export type { Appender } from './api/append/appender'
export type { AppendOptions } from './api/append/options'
export type { MemmapOptions } from './api/memmap/file'
export { type MemoryMap, memmap } from './api/memmap/memmap'
export * from './public'
