import fs from 'node:fs'
import { dirname } from 'node:path'
import { messageOf, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { Output } from '../../base/store'
import type { OutputOptions } from '../platform'
import { attempt } from './errors'
import type { FileStore } from './file-store'
import { descriptorNamed, localPath, realPath } from './paths'
import { copyPermissions } from './permissions'
import { writableAt } from './pipes'
import { streamOutput } from './stream-output'
import { createTemporary } from './temporary'

export async function createOutput(
  target: string | URL,
  options: OutputOptions,
  scope: Scope,
): Promise<Output> {
  const { seeks, replace, sync } = options
  const descriptor = target === '-' ? 1 : attempt('write', () => descriptorNamed(target))
  if (descriptor === 1 || descriptor === 2)
    return streamOutput(descriptor === 1 ? process.stdout : process.stderr, seeks, true)
  const existing = attempt('write', () => fs.statSync(localPath(target), { throwIfNoEntry: false }))
  if (existing?.isDirectory()) throw new NdfileError('io', 'this is a folder. Name a file inside it.')
  // A device, a named pipe or a file that the shell has opened for us is written to, never replaced.
  if (existing && !existing.isFile())
    return streamOutput(await writableAt(target, existing, scope.signal), seeks, false)
  if (descriptor !== undefined)
    return streamOutput(fs.createWriteStream('', { fd: descriptor, autoClose: false }), seeks, true)

  const path = realPath(target)
  const confirm = (): void => {
    if (!replace && fs.existsSync(path))
      throw new NdfileError('usage', `the file exists. To replace it, use ${option('force', true)}.`)
  }
  confirm()
  // A rename would replace even a file that its owner has made read-only.
  if (existing) attempt('write', () => fs.accessSync(path, fs.constants.W_OK))
  return fileOutput(path, { model: existing, sync, confirm }, scope)
}

interface FileOutputOptions {
  /** The file whose permissions it takes, and whose data it now stands for. */
  readonly model: fs.Stats | undefined
  readonly sync: boolean
  /** Where it is written. Default: beside its path. */
  readonly folder?: string
  /** The last chance to refuse. */
  confirm?(): void
}

export interface FileOutput extends Output {
  readonly store: FileStore
}

export function fileOutput(path: string, options: FileOutputOptions, scope: Scope): FileOutput {
  const { model, sync, folder = dirname(path) } = options
  const temporary = createTemporary(folder, model ? 0o600 : 0o666)
  const { store } = temporary
  return {
    store,
    async commit() {
      const changed = model ? copyPermissions(store.descriptor, model) : []
      // Without this, a power cut could leave the name on a file whose data never reached the disk.
      if (model || sync) await store.sync()
      await store.close()
      options.confirm?.()
      temporary.rename(path)
      if (changed.length > 0)
        scope.warn(`it is written, but could not be given its old ${changed.join(' and ')}`)
      if (sync) syncFolder(dirname(path), scope)
    },
    async abandon() {
      temporary.remove()
      await store.close()
    },
  }
}

/** Makes a new name last. Windows cannot open a folder, and needs no such step. */
export function syncFolder(folder: string, scope: Scope): void {
  if (process.platform === 'win32') return
  try {
    const descriptor = fs.openSync(folder, 'r')
    try {
      fs.fsyncSync(descriptor)
    } finally {
      fs.closeSync(descriptor)
    }
  } catch (error) {
    scope.warn(`its folder cannot be synced (${messageOf(error)}), so a power cut now could lose a new name`)
  }
}
