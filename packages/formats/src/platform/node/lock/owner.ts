/** Names a process so that another can tell whether it has ended. In doubt, it has not. */
import fs from 'node:fs'
import { hostname } from 'node:os'
import { systemCode } from '../errors'

/** `started`, `space` and `boot` come from Linux's /proc, and are empty elsewhere. */
export interface Owner {
  readonly pid: number
  /** In ticks since boot. It tells a process from a later one with its number. */
  readonly started: string
  /** The namespace in which the number counts: each container has its own. */
  readonly space: string
  readonly boot: string
  readonly host: string
}

function orEmpty(read: () => string): string {
  try {
    return read()
  } catch {
    return ''
  }
}

function statusOf(pid: number): { started: string; isZombie: boolean } {
  // The fields after the command's name, which may itself hold anything.
  const fields = orEmpty(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'))
    .replace(/^.*\) /s, '')
    .split(' ')
  const [state, threads, started = ''] = [fields[0], fields[17], fields[19]]
  return { started, isZombie: state === 'Z' && threads === '1' }
}

let self: Owner | undefined

export function thisProcess(): Owner {
  const { pid } = process
  self ??= {
    pid,
    // A /proc of another namespace would describe other processes under these numbers.
    started: orEmpty(() => fs.readlinkSync('/proc/self')) === String(pid) ? statusOf(pid).started : '',
    space: orEmpty(() => fs.readlinkSync('/proc/self/ns/pid')).replace(/\D/g, ''),
    boot: orEmpty(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1')).replace(/\W/g, ''),
    host: hostname()
      .replace(/[^\w.-]/g, '_')
      .slice(0, 64),
  }
  return self
}

/** Whether this process can see the other in its table of processes. */
export function isInSight({ space, boot, host }: Owner): boolean {
  const here = thisProcess()
  return space === here.space && boot === here.boot && (boot !== '' || host === here.host)
}

export function hasEnded(owner: Owner): boolean {
  const here = thisProcess()
  const hasRebooted =
    owner.host === here.host && owner.boot !== '' && here.boot !== '' && owner.boot !== here.boot
  if (!isInSight(owner)) return hasRebooted
  try {
    process.kill(owner.pid, 0)
  } catch (error) {
    if (systemCode(error) === 'ESRCH') return true
  }
  if (owner.started === '' || here.started === '') return false
  const { started, isZombie } = statusOf(owner.pid)
  return isZombie || (started !== '' && started !== owner.started)
}

export function formatOwner({ pid, started, space, boot, host }: Owner): string {
  return `${pid}-${started}-${space}-${boot}@${host}`
}

export function parseOwner(text: string): Owner | undefined {
  const [, pid, started, space, boot, host] = /^([1-9]\d*)-(\d*)-(\d*)-(\w*)@(.*)$/.exec(text) ?? []
  return pid === undefined ? undefined : { pid: Number(pid), started, space, boot, host }
}
