import { absolutePath } from '../../platform/node/paths'
import type { Saveable } from '../save'
import { type Appender, FileAppender } from './appender'
import type { AppendOptions } from './options'

/** Opens a file for many appends. It is created by the first, if it is missing. */
export function openAppender(path: string | URL, options: AppendOptions = {}): Promise<Appender> {
  return FileAppender.open(path, options)
}

/** The latest append that this process has started on each file. */
const latest = new Map<string, Promise<unknown>>()

/** Appends that are started together go in the order of their calls, without contending for the lock. */
export function appendOnce(
  path: string | URL,
  options: AppendOptions,
  work: (appender: FileAppender) => Promise<void>,
): Promise<void> {
  const key = absolutePath(path)
  const result = (latest.get(key) ?? Promise.resolve()).then(async () => {
    const appender = await FileAppender.open(path, options)
    try {
      await work(appender)
    } finally {
      await appender.close()
    }
  })
  const settled: Promise<unknown> = result
    .catch(() => {})
    .then(() => latest.get(key) === settled && latest.delete(key))
  latest.set(key, settled)
  return result
}

/** Grows one array along its first axis, in a .npy, raw, text or HDF5 file, or a Zarr store. */
export function appendRows(path: string | URL, rows: Saveable, options: AppendOptions = {}): Promise<void> {
  return appendOnce(path, options, (appender) => appender.appendRows(rows))
}

/** Adds one more array, or several named ones, to a .npy, .npz, .mat, HDF5, FITS or Fortran file, or a Zarr store. */
export function appendArray(path: string | URL, value: Saveable, options: AppendOptions = {}): Promise<void> {
  return appendOnce(path, options, (appender) => appender.appendArray(value))
}
