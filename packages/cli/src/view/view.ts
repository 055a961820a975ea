import { spawn } from 'node:child_process'
import { once as event } from 'node:events'
import { NdfileError } from '@ndfile/core'
import { at, isFolder, labelOf, once, openStored, type ReadOptions, Scope, storedFile } from '@ndfile/formats'
import { expandPatterns } from '../patterns'
import { note, printLines, warn } from '../render/messages'
import { isStore } from '../stores'
import { type ServedFile, serve } from './server'

export interface ViewFlags extends ReadOptions {
  port?: number
  open: boolean
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' }

function openBrowser(address: string): void {
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open')
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () => note('No browser could be started. Open the address in one.'))
    .unref()
}

async function servedFile(path: string, options: ReadOptions, scope: Scope): Promise<ServedFile> {
  const name = labelOf(path)
  const open = once(() => at(name, () => openStored(path, options, scope.within(name))))
  // Files on the disk wait until they are looked at, since there may be thousands. All else may fail now.
  if (storedFile(path)) return { name, kind: 'file', open }
  const opened = await open()
  if (!isFolder(opened)) return { name, kind: 'file', open }
  // Any other folder would give away files that were not named.
  if (opened.list && !isStore(path))
    throw new NdfileError('io', `${name}: this is a folder, and no Zarr store. Name files inside it.`)
  return { name, kind: opened.list ? 'store' : 'unlisted store', open }
}

export function view(names: readonly string[], { port = 0, open, ...options }: ViewFlags): Promise<void> {
  return Scope.run({ onWarning: warn }, async (scope) => {
    const files: ServedFile[] = []
    for (const path of await expandPatterns(names)) files.push(await servedFile(path, options, scope))
    // Headers are keys, and stay in this process.
    const { headers, timeout, followExternal, ...forPage } = options
    const { server, address } = await serve(files, forPage, port)
    await printLines([address])
    note('Press Ctrl-C to stop.')
    if (open) openBrowser(address)
    await event(server, 'close')
  })
}
