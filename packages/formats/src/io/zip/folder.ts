/** A ZIP archive as a folder, for reading and for writing. */
import { NdfileError } from '@ndfile/core'
import type { Folder, FolderSink, Listed } from '../../base/folder'
import type { ByteSink } from '../../base/sink'
import { type ByteSource, bytesSource, readBytes } from '../../base/source'
import { Inflater } from '../inflate'
import { openMember } from './read'
import { DEFLATED, FLAGS, type Member, STORED } from './records'
import { writeDirectory, writeMember } from './write'

function listings(keys: Iterable<string>): Map<string, Map<string, boolean>> {
  const folders = new Map<string, Map<string, boolean>>()
  for (const key of keys) {
    const names = key.split('/')
    for (const [depth, name] of names.entries()) {
      const parent = names.slice(0, depth).join('/')
      if (name !== '')
        folders.set(parent, (folders.get(parent) ?? new Map()).set(name, depth < names.length - 1))
    }
  }
  return folders
}

/** The members whose names start with `prefix`. Of a repeated name the last counts, as in Python. */
export function zipFolder(archive: ByteSource, all: readonly Member[], prefix: string): Required<Folder> {
  const inside = all.filter(({ name }) => name.startsWith(prefix))
  const members = new Map(inside.map((member) => [member.name.slice(prefix.length), member]))
  let folders: ReturnType<typeof listings> | undefined

  async function open(key: string): Promise<ByteSource | undefined> {
    const member = members.get(key)
    if (!member) return undefined
    if (member.flags & FLAGS.encrypted || (member.method !== STORED && member.method !== DEFLATED))
      throw new NdfileError(
        'unsupported',
        `${key} is encrypted, or compressed by another method than deflate. Unpack the archive first.`,
      )
    return openMember(archive, member, new Inflater())
  }

  return {
    async file(key) {
      const source = await open(key)
      return source?.sequential ? bytesSource(await readBytes(source, 0, source.size)) : source
    },
    async bytes(key) {
      const source = await open(key)
      return source && readBytes(source, 0, source.size)
    },
    async list(key) {
      folders ??= listings(members.keys())
      return Array.from(folders.get(key) ?? [], ([name, isFolder]): Listed => ({ name, isFolder }))
    },
  }
}

/** The files are stored as they are. */
export async function writeZip(sink: ByteSink, write: (folder: FolderSink) => Promise<void>): Promise<void> {
  const members: Member[] = []
  await write({
    async put(key, contents, most) {
      const member = await writeMember(sink, key, contents, most, undefined)
      members.push(member)
      return member.size
    },
  })
  await writeDirectory(sink, members)
}
