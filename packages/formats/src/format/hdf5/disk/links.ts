/** Where the links of a group lead. The library lists a group's names, but would search it again for each address. */
import { Cursor, checkLimit, decodeUtf8, hasMagic } from '@ndfile/core'
import { denseLinks } from './dense'
import { type Disk, damaged } from './disk'
import { localHeap } from './local-heap'
import { MESSAGES, type ObjectHeader } from './object-header'

export interface StoredLink {
  /** Absent where it is not UTF-8. */
  readonly name: string | undefined
  /** Of a hard link. */
  readonly address: number | undefined
}

/** Checks no checksum, so it is for a group that the library has listed. */
export function linksOf(disk: Disk, header: ObjectHeader): StoredLink[] {
  const info = header.find(MESSAGES.linkInfo)
  const table = header.find(MESSAGES.symbolTable)
  if (!info) return table ? symbols(disk, table) : []
  const messages = [...header.all(MESSAGES.link), ...denseLinks(disk, info)]
  return messages.map(({ body }) => parseLink(disk, new Cursor(body)))
}

const HAS = { order: 4, kind: 8, encoding: 16 }
const HARD = 0

/** A version, flags, an optional kind (1), order (8) and encoding (1), the name after its length, and the target. */
function parseLink(disk: Disk, message: Cursor): StoredLink {
  const flags = message.skip(1).uint(1)
  const kind = flags & HAS.kind ? message.uint(1) : HARD
  message.skip((flags & HAS.order ? 8 : 0) + (flags & HAS.encoding ? 1 : 0))
  const name = decodeUtf8(message.bytes(message.uint(1 << (flags & 3))))
  return { name, address: kind === HARD ? disk.address(message) : undefined }
}

const SOFT = 2

/**
 * The classic form, in the order of names. A node is "TREE", its type (1), its level (1), its count (2), two siblings,
 * then keys and children in turn. Below them, "SNOD", 2 bytes, a count (2), and for each symbol the offset of its name,
 * its address, its kind (4) and 20 bytes.
 */
function symbols(disk: Disk, table: Cursor): StoredLink[] {
  const { addressSize, lengthSize } = disk
  const nodes = new Set([disk.address(table) ?? -1])
  const nameAt = localHeap(disk, table)
  const links: StoredLink[] = []
  // Adding an address that is already there adds no turn, so a loop ends.
  for (const address of nodes) {
    const head = disk.at(address, 8)
    const count = head.skip(6).uint(2)
    if (hasMagic(head.buffer, 'TREE')) {
      const node = disk.at(address + 8 + 2 * addressSize, count * (lengthSize + addressSize))
      while (node.remaining > 0) nodes.add(disk.address(node.skip(lengthSize)) ?? -1)
      continue
    }
    if (!hasMagic(head.buffer, 'SNOD')) throw damaged(`there is no table of links at address ${address}`)
    const leaf = disk.at(address + 8, count * (lengthSize + addressSize + 24))
    for (; leaf.remaining > 0; leaf.skip(20)) {
      const [name, target] = [decodeUtf8(nameAt(disk.length(leaf))), disk.address(leaf)]
      if ((name ?? '') <= (links.at(-1)?.name ?? '')) throw damaged('the names of a group are out of order')
      checkLimit('variables', links.push({ name, address: leaf.uint(4) === SOFT ? undefined : target }))
    }
  }
  return links
}
