/**
 * One writer at a time on a path, whether or not its file exists, and with or without koffi.
 *
 * A writer puts a claim, an empty file with a name of its own, into the folder `NAME.lock`, and then lists the
 * folder. It holds the lock if no other claim there is alive; else it withdraws. Of two that try at once, at
 * least one sees the other. A claim is removed only when its process is known to have ended, and since no name
 * is used twice, removing a dead one can never remove a live one.
 *
 * The name is `KIND.RANDOM.OWNER`. Its owner holds the kernel's lock on a claim of the kind `flock`, so that the
 * kernel tells whether it lives, even across containers and machines. The kind `pid` has only its owner's name.
 */
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { NdfileError } from '@ndfile/core'
import { attempt, ioError, succeeds, systemCode } from '../errors'
import { atExit } from '../exit'
import { loadKoffi } from '../native'
import { isTemporaryName } from '../temporary'
import { tryKernelLock } from './kernel'
import { formatOwner, hasEnded, isInSight, type Owner, parseOwner, thisProcess } from './owner'

export interface Lock {
  /** Room for the holder's temporary files. The next holder removes any that it leaves. */
  readonly folder: string
  /** Fails if someone has removed the lock by hand, after which others may be writing. */
  confirm(): void
  close(): void
}

const folderOf = (path: string): string => `${path}.lock`

/** Gives the lock, or what stands in its way. */
export function tryLock(path: string): Lock | string {
  const folder = folderOf(path)
  return attempt('lock', () => {
    for (let useKernel = loadKoffi() !== undefined; ; ) {
      if (!makeFolder(folder) && isLeased(folder)) return `another writer holds ${folder}`
      const name = [
        useKernel ? 'flock' : 'pid',
        Math.random().toString(36).slice(2),
        formatOwner(thisProcess()),
      ].join('.')
      const descriptor = unlessGone(() => fs.openSync(join(folder, name), 'wx'))
      if (descriptor === undefined) continue
      const lock = lockOf(folder, name, descriptor)
      try {
        const outcome = useKernel ? tryKernelLock(descriptor, 'exclusive') : 'taken'
        useKernel &&= outcome !== 'unavailable'
        // Until it was locked the claim looked dead, and may have been removed.
        const names = (outcome === 'taken' && unlessGone(() => fs.readdirSync(folder))) || []
        const [rival] = liveOwners(
          folder,
          names.filter((other) => other !== name),
        )
        if (!rival && names.includes(name)) {
          for (const left of names.filter(isTemporaryName))
            succeeds(() => fs.rmSync(join(folder, left), { recursive: true }))
          return lock
        }
        lock.close()
        if (rival) return describeRival(rival, folder)
      } catch (error) {
        lock.close()
        throw error
      }
    }
  })
}

export function hasLiveWriter(path: string): boolean {
  const folder = folderOf(path)
  let names: string[] = []
  succeeds(() => {
    names = fs.readdirSync(folder)
  })
  return liveOwners(folder, names).length > 0
}

/** For calls inside a folder that its last writer removes on leaving. */
function unlessGone<T>(call: () => T): T | undefined {
  try {
    return call()
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined
    throw error
  }
}

/** Whether it is new. All who may write beside it may write in it. */
function makeFolder(folder: string): boolean {
  try {
    fs.mkdirSync(folder)
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false
    throw ioError(error, 'lock')
  }
  const { gid, mode } = fs.statSync(dirname(folder))
  succeeds(() => fs.chownSync(folder, -1, gid))
  succeeds(() => fs.chmodSync(folder, mode))
  return true
}

const LEASE_MS = 5000

/** Version 0.1 locks with the bare folder, and renews that lease by setting its time, which nothing else does. */
function isLeased(folder: string): boolean {
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false })
  if (stats?.isDirectory() === false)
    throw new NdfileError('io', `cannot lock: ${folder} is not ndfile's. If no program needs it, remove it.`)
  return stats !== undefined && stats.mtimeMs !== stats.ctimeMs && Date.now() - stats.mtimeMs < LEASE_MS
}

function lockOf(folder: string, name: string, descriptor: number): Lock {
  const claim = join(folder, name)
  let isOpen = true
  function close(): void {
    if (!isOpen) return
    isOpen = false
    forget()
    // In this order, because NFS keeps an open file under another name.
    succeeds(() => fs.closeSync(descriptor))
    succeeds(() => fs.unlinkSync(claim))
    succeeds(() => fs.rmdirSync(folder))
  }
  const forget = atExit(close)
  function confirm(): void {
    if (!fs.existsSync(claim))
      throw new NdfileError(
        'io',
        `its lock ${folder} has been moved or removed. Nothing was written: open it again.`,
      )
  }
  return { folder, confirm, close }
}

/** Removes the claims of the others. */
function liveOwners(folder: string, names: readonly string[]): Owner[] {
  return names.flatMap((name) => {
    const [, kind, rest = ''] = /^(flock|pid)\.\w*\.(.*)$/.exec(name) ?? []
    const owner = parseOwner(rest)
    return owner && !removeIfDead(join(folder, name), kind === 'flock', owner) ? [owner] : []
  })
}

function removeIfDead(claim: string, isLocked: boolean, owner: Owner): boolean {
  let descriptor: number | undefined
  succeeds(() => {
    if (isLocked) descriptor = fs.openSync(claim, 'r')
  })
  const outcome = descriptor === undefined ? 'unavailable' : tryKernelLock(descriptor, 'shared')
  const isDead = outcome === 'unavailable' ? hasEnded(owner) : outcome === 'taken'
  // While the probe's lock is held, so that an owner who was only about to lock it finds it gone.
  if (isDead) succeeds(() => fs.unlinkSync(claim))
  if (descriptor !== undefined) fs.closeSync(descriptor)
  return isDead
}

function describeRival(owner: Owner, folder: string): string {
  return isInSight(owner)
    ? `another writer, process ${owner.pid}, is appending to it`
    : `another writer, process ${owner.pid} on ${owner.host}, is appending to it (if that has ended, remove ${folder})`
}
