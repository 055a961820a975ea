import fs from 'node:fs'
import { succeeds } from './errors'

/** Gives a new file the owner, group and mode of `model` where that is allowed, and lists what it could not. */
export function copyPermissions(descriptor: number, model: fs.Stats): string[] {
  const own = fs.fstatSync(descriptor)
  const hasGroup = own.gid === model.gid || succeeds(() => fs.fchownSync(descriptor, -1, model.gid))
  // What the old group could do must not pass to another, which gets what everyone may.
  const mode = hasGroup ? model.mode : (model.mode & ~0o070) | ((model.mode & 0o007) << 3)
  const hasMode = own.mode === mode || succeeds(() => fs.fchmodSync(descriptor, mode))
  const hasOwner = own.uid === model.uid || succeeds(() => fs.fchownSync(descriptor, model.uid, -1))
  return Object.entries({ owner: hasOwner, group: hasGroup, mode: hasMode }).flatMap(([what, isKept]) =>
    isKept ? [] : [what],
  )
}
