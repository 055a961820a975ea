/** Files by key: those of a folder, of an archive, or under an address. A key is names joined by slashes. */
import { NdfileError, quote } from '@ndfile/core'
import type { ByteSource } from './source'

export interface Listed {
  readonly name: string
  readonly isFolder: boolean
}

/** Only a file that is known not to be there gives `undefined`; any other failure is an error. */
export interface Folder {
  /** For reading parts. It holds nothing open. */
  file(key: string): Promise<ByteSource | undefined>
  bytes(key: string): Promise<Uint8Array | undefined>
  /** What lies directly in a folder; `''` is the top. Absent over HTTP. */
  list?(key: string): Promise<Listed[]>
}

export function isFolder(opened: object): opened is Folder {
  return 'file' in opened && 'bytes' in opened
}

export type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>

export interface FolderSink {
  /** Gives the size of the file, which is no more than `most`. A piece need last only until the next is asked for. */
  put(key: string, contents: Pieces, most: number): Promise<number>
}

/** A folder as it will be once a change is done: what is put into it can be read back. */
export type FolderDraft = Required<Folder> & FolderSink

/** A folder on a disk, which is made when a file is first put into it. */
export interface WritableFolder extends Required<Folder>, FolderSink {
  /** A file, or a folder with all that it holds. */
  remove(key: string): void
  /** Takes the place of any folder that is there, which is then removed. */
  moveTo(path: string | URL): void
}

/** Whether a name can lead nowhere but into its folder, on any system and in an address. */
export function isPlainName(name: string): boolean {
  return !/^\.{0,2}$|[/\\\0]|\p{Surrogate}/u.test(name)
}

export function namesOf(key: string): string[] {
  const names = key === '' ? [] : key.split('/')
  if (names.every(isPlainName)) return names
  throw new NdfileError('unsupported', `the name ${quote(key)} could lead outside the store. Rename it.`)
}
