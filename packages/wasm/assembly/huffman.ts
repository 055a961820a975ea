/** Makes Huffman codes. A count takes 4 bytes and is below 2 ** 16; a length takes 1. */
import { LONGEST_CODE, MAIN_ROOM, reversed } from './deflate-format'

/** A count, and below it its symbol (2). */
const LEAVES = memory.data(4 * MAIN_ROOM, 4)
const SPARE = memory.data(4 * MAIN_ROOM, 4)
const BUCKETS = memory.data(4 * 256, 4)
/** Of the leaves, and then of the inner nodes: first a weight, then the node's parent, then its depth. */
const NODES = memory.data(8 * MAIN_ROOM, 4)

function increment(address: usize): u32 {
  const before = load<u32>(address)
  store<u32>(address, before + 1)
  return before
}

function sortByByte(from: usize, to: usize, count: u32, byte: usize): void {
  memory.fill(BUCKETS, 0, 4 * 256)
  for (let i: u32 = 0; i < count; i++) increment(BUCKETS + 4 * usize(load<u8>(from + 4 * i + byte)))
  for (let bucket = 0, start: u32 = 0; start < count; bucket++) {
    const size = load<u32>(4 * bucket, BUCKETS)
    store<u32>(4 * bucket, start, BUCKETS)
    start += size
  }
  for (let i: u32 = 0; i < count; i++)
    store<u32>(
      to + 4 * increment(BUCKETS + 4 * usize(load<u8>(from + 4 * i + byte))),
      load<u32>(from + 4 * i),
    )
}

/** Leaves their depths in `NODES`. Inner nodes arise in the order of their weights, so they need no sorting. */
function growTree(leaves: u32, leastWeight: u32): void {
  for (let i: u32 = 0; i < leaves; i++)
    store<u32>(4 * i, max(load<u32>(4 * i, LEAVES) >> 16, leastWeight), NODES)
  const root: u32 = 2 * leaves - 2
  for (let node = leaves, leaf: u32 = 0, inner = leaves; node <= root; node++) {
    let weight: u32 = 0
    for (let side = 0; side < 2; side++) {
      const takesLeaf =
        leaf < leaves && (inner === node || load<u32>(4 * leaf, NODES) <= load<u32>(4 * inner, NODES))
      const child = takesLeaf ? leaf++ : inner++
      weight += load<u32>(4 * child, NODES)
      store<u32>(4 * child, node, NODES)
    }
    store<u32>(4 * node, weight, NODES)
  }
  store<u32>(4 * root, 0, NODES)
  for (let node = i32(root) - 1; node >= 0; node--)
    store<u32>(4 * node, load<u32>(4 * load<u32>(4 * node, NODES), NODES) + 1, NODES)
}

/** The code is complete, so it has two symbols at least, used or not. */
export function chooseLengths(counts: usize, symbols: u32, longest: u32, lengths: usize): void {
  let leaves: u32 = 0
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = load<u32>(counts + 4 * symbol)
    if (count > 0 || leaves + symbols - symbol <= 2) store<u32>(4 * leaves++, (count << 16) | symbol, LEAVES)
  }
  sortByByte(LEAVES, SPARE, leaves, 2)
  sortByByte(SPARE, LEAVES, leaves, 3)
  // The rarest symbol lies deepest. Taking rare ones to be less rare makes the tree flatter.
  let leastWeight: u32 = 1
  do {
    growTree(leaves, leastWeight)
    leastWeight *= 2
  } while (load<u32>(NODES) > longest)
  memory.fill(lengths, 0, symbols)
  for (let i: u32 = 0; i < leaves; i++) store<u8>(lengths + load<u16>(4 * i, LEAVES), load<u32>(4 * i, NODES))
}

/** Gives each symbol 4 bytes: its code as it is written (2), and its length (2). */
export function assignCodes(lengths: usize, symbols: u32, codes: usize): void {
  memory.fill(BUCKETS, 0, 4 * (LONGEST_CODE + 1))
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol))
    if (length > 0) increment(BUCKETS + 4 * length)
  }
  for (let length: u32 = 1, next: u32 = 0; length <= LONGEST_CODE; length++) {
    const count = load<u32>(4 * length, BUCKETS)
    store<u32>(4 * length, next, BUCKETS)
    next = 2 * (next + count)
  }
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol))
    if (length > 0)
      store<u32>(codes + 4 * symbol, (length << 16) | reversed(increment(BUCKETS + 4 * length), length))
  }
}
