/** The records of a ZIP archive. Members come first, then a directory of them, then the end records. */
import { fixedLayout } from '@ndfile/core'

const MEMBER_FIELDS = {
  versionNeeded: 2,
  flags: 2,
  method: 2,
  time: 2,
  date: 2,
  crc: 4,
  compressedSize: 4,
  size: 4,
  nameLength: 2,
  extraLength: 2,
} as const

/** Followed by the name, the extra fields and the data. */
export const LOCAL_HEADER = fixedLayout({ signature: 4, ...MEMBER_FIELDS })

/** Followed by the name, the extra fields and a comment. */
export const DIRECTORY_ENTRY = fixedLayout({
  signature: 4,
  versionMadeBy: 2,
  ...MEMBER_FIELDS,
  commentLength: 2,
  disk: 2,
  internalAttributes: 2,
  externalAttributes: 4,
  offset: 4,
})

export const ZIP64_END = fixedLayout({
  signature: 4,
  remainingSize: 8,
  versionMadeBy: 2,
  versionNeeded: 2,
  disk: 4,
  directoryDisk: 4,
  entriesOnDisk: 8,
  entries: 8,
  directorySize: 8,
  directoryOffset: 8,
})

export const ZIP64_LOCATOR = fixedLayout({ signature: 4, endDisk: 4, endOffset: 8, disks: 4 })

/** Followed by a comment. */
export const END = fixedLayout({
  signature: 4,
  disk: 2,
  directoryDisk: 2,
  entriesOnDisk: 2,
  entries: 2,
  directorySize: 4,
  directoryOffset: 4,
  commentLength: 2,
})

export const EXTRA_HEADER = fixedLayout({ id: 2, length: 2 })

export const SIGNATURES = {
  localHeader: 0x04034b50,
  directoryEntry: 0x02014b50,
  zip64End: 0x06064b50,
  zip64Locator: 0x07064b50,
  end: 0x06054b50,
}

/** In a 4-byte field: the real value is among the 8-byte ones of the ZIP64 extra field. */
export const IN_ZIP64 = 0xffffffff
export const ZIP64_EXTRA = 1
/** The order of the values in that field. */
export const ZIP64_FIELDS = ['size', 'compressedSize', 'offset'] as const

export const STORED = 0
export const DEFLATED = 8

export const FLAGS = { encrypted: 1, utf8: 0x800 }

export interface Member {
  readonly name: string
  readonly flags: number
  readonly method: number
  readonly crc: number
  readonly size: number
  readonly compressedSize: number
  /** Of its local header. */
  readonly offset: number
}

export interface Directory {
  readonly members: readonly Member[]
  /** Where the directory itself is, after the last member. */
  readonly start: number
  /** The length of anything put in front of the archive, which its offsets do not count. */
  readonly shift: number
  /** Its entries as they are stored. */
  readonly bytes: Uint8Array
  /** Of the archive. */
  readonly comment: Uint8Array
}
