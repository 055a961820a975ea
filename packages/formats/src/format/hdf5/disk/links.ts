/** Where the links of a group lead. The library would search the group again for each address. */

import { Cursor, checkLimit, decodeUtf8, hasMagic } from '@ndfile/core'
import { denseLinks } from './dense'
import { type Disk, damaged } from './disk'
import { localHeap } from './local-heap'
import { MESSAGES, type ObjectHeader } from './object-header'
import { asListed, isAsciiName } from './order'

export interface StoredLink {
  /** Empty where it is not UTF-8. */
  readonly name: string
  /** Of a hard link. */
  readonly address: number | undefined
  /** When it was created, if that is tracked. */
  readonly order?: number
}

/** Absent where there are more than `most`. */
export function linksOf(
  disk: Disk,
  header: ObjectHeader,
  most = Number.POSITIVE_INFINITY,
): StoredLink[] | undefined {
  const info = header.find(MESSAGES.linkInfo)
  const table = header.find(MESSAGES.symbolTable)
  if (!info) return table ? symbols(disk, table, most) : []
  const dense = denseLinks(disk, info, most)
  const messages = dense?.length === 0 ? header.all(MESSAGES.link) : dense
  return messages?.map(({ body }) => parseLink(disk, new Cursor(body)))
}

const INDEXED = 2

/** In the library's order, if all are hard links. The header must be ordinary. */
export function ordinaryLinks(
  disk: Disk,
  header: ObjectHeader,
  most = Number.POSITIVE_INFINITY,
): StoredLink[] | undefined {
  const info = header.find(MESSAGES.linkInfo)
  const [version = 0, flags = 0] = info?.buffer ?? []
  if (info && (version > 0 || flags > 3 || !header.has(MESSAGES.groupInfo))) return undefined
  const links = linksOf(disk, header, most)
  if (!links) return undefined
  const isIndexed = (flags & INDEXED) !== 0
  if (isIndexed) links.sort((a, b) => (a.order ?? 0) - (b.order ?? 0))
  return links.every(({ address }) => address !== undefined) ? asListed(links, isIndexed) : undefined
}

const HAS = { order: 4, kind: 8, encoding: 16, unknown: 0xe0 }
const HARD = 0

/** A version, flags, an optional kind (1), order (8) and encoding (1), the name after its length, and the target. */
function parseLink(disk: Disk, message: Cursor): StoredLink {
  const [version, flags] = [message.uint(1), message.uint(1)]
  if (version !== 1 || flags & HAS.unknown) throw damaged('a link is of an unknown form')
  const kind = flags & HAS.kind ? message.uint(1) : HARD
  const order = flags & HAS.order ? disk.length(message) : undefined
  message.skip(flags & HAS.encoding ? 1 : 0)
  const name = decodeUtf8(message.bytes(message.uint(1 << (flags & 3)))) ?? ''
  return { name, order, address: kind === HARD ? disk.address(message) : undefined }
}

const SOFT = 2

/**
 * The classic form, in the order of names. A node is "TREE", its type (1), its level (1), its count (2), two siblings,
 * then keys and children in turn. Below them, "SNOD", 2 bytes, a count (2), and for each symbol the offset of its name,
 * its address, its kind (4) and 20 bytes.
 */
function symbols(disk: Disk, table: Cursor, most: number): StoredLink[] | undefined {
  const { addressSize, lengthSize } = disk
  const root = disk.address(table) ?? -1
  const nameAt = localHeap(disk, table)
  const links: StoredLink[] = []
  const seen = new Set<number>()

  function visit(address: number, level: number): void {
    const head = disk.at(address, 8)
    const isNode = hasMagic(head.buffer, level < 0 ? 'SNOD\x01' : `TREE\0${String.fromCharCode(level)}`)
    if (!isNode || seen.has(address)) throw damaged(`there is no table of links at address ${address}`)
    seen.add(address)
    const count = head.skip(6).uint(2)
    if (level >= 0) {
      const node = disk.at(address + 8 + 2 * addressSize, count * (lengthSize + addressSize))
      while (node.remaining > 0 && links.length <= most)
        visit(disk.address(node.skip(lengthSize)) ?? -1, level - 1)
      return
    }
    const leaf = disk.at(address + 8, count * (lengthSize + addressSize + 24))
    for (; leaf.remaining > 0; leaf.skip(20)) {
      const name = decodeUtf8(nameAt(disk.length(leaf))) ?? ''
      const target = disk.address(leaf)
      const last = links.at(-1)?.name ?? ''
      if (name <= last && isAsciiName(name) && isAsciiName(last))
        throw damaged('the names of a group are out of order')
      checkLimit('variables', links.push({ name, address: leaf.uint(4) < SOFT ? target : undefined }))
    }
  }

  visit(root, disk.at(root + 5, 1).uint(1))
  return links.length > most ? undefined : links
}
