import { checkLimit, hasMagic, NdfileError, option, toHex } from '@ndfile/core'
import { once } from '../../base/once'
import { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import { reportTail } from '../../io/tail'
import type { OpenOptions } from '../../ops/options'
import { stridedVariable } from '../../storage/strided'
import { claimName, listNames } from '../../tree/names'
import {
  changed,
  type Entry,
  type GroupNode,
  groupOf,
  type TreeNode,
  unsupportedNode,
} from '../../tree/nodes'
import { reportingUndefined } from '../../tree/undefined'
import { asciiTable } from './ascii-table'
import { binaryTable, variableLengthColumns } from './binary-table'
import { HeaderOrigin } from './cards'
import { checksumProblem } from './checksum'
import { randomGroups } from './groups'
import { type Hdu, isRandomGroups, pixelType, readHdu, readNextHdu } from './hdu'
import { attributesOf } from './header'
import { scaledImage } from './image'
import type { TableContext } from './table'
import { imageCards, tiledImage } from './tiled-image'

export const PRIMARY = 'PRIMARY'

/** About what a parsed card takes in memory. */
const CARD_BYTES = 256

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const head = await readUpTo(source, 0, 6)
  if (!hasMagic(head, 'SIMPLE'.slice(0, head.length))) {
    throw new NdfileError(
      'unknown-format',
      `not a FITS file: it should start with SIMPLE, and starts with ${toHex(head, ' ')}. If it is another format, name that with ${option('from')}.`,
    )
  }
  const primary = await readHdu(source, 0)
  // A primary header without data describes the file as a whole.
  const describesFile = primary.header.count('NAXIS') === 0

  const [unscaled, widensForUndefined] = [options.unscaled === true, options.widensForUndefined === true]

  async function entries(): Promise<Entry[]> {
    const found: Entry[] = []
    for await (const [name, hdu] of namedUnits(source, primary, scope)) {
      const irregular = hdu.header.cards
        .filter(({ image }) => image === undefined)
        .map(({ keyword }) => keyword)
      if (irregular.length > 0)
        scope.warn(
          `${name}: these cards break the rules of FITS, and were read as well as possible: ${listNames(irregular)}`,
        )
      if (hdu === primary && describesFile) continue
      const unit = scope.recent.handOver(hdu, hdu.header.cards.length * CARD_BYTES, unitAt(source, hdu.start))
      found.push(entryFor(name, name, unit, nodeOf))
      for (const [index, [column]] of listColumns(contextOf(name, hdu)).entries())
        found.push(entryFor(`${name}/${column}`, name, unit, listColumnAt(index)))
    }
    return found
  }
  function contextOf(name: string, hdu: Hdu): TableContext {
    return { source, hdu, unscaled, widensForUndefined, warn: (message) => scope.warn(`${name}: ${message}`) }
  }
  function entryFor(name: string, unitName: string, unit: () => Promise<Hdu>, nodeFrom: NodeMaker): Entry {
    return { name, open: scope.recent.keep(async () => nodeFrom(contextOf(unitName, await unit()))) }
  }
  return {
    kind: 'group',
    attrs: describesFile ? attributesOf(new HeaderOrigin(primary.header.cards)) : {},
    entries: once(entries),
  }
}

type NodeMaker = (context: TableContext) => TreeNode | Promise<TreeNode>

function unitAt(source: ByteSource, start: number): () => Promise<Hdu> {
  return () => readHdu(source, start)
}

export async function verify(source: ByteSource, scope: Scope): Promise<{ name: string; problem: string }[]> {
  const quiet = new Scope({ onWarning: () => {} })
  const failures = []
  for await (const [name, hdu] of namedUnits(source, await readHdu(source, 0), quiet)) {
    const problem = await checksumProblem(source, hdu)
    if (problem) failures.push({ name, problem })
    scope.checkAborted()
  }
  return failures
}

async function* namedUnits(source: ByteSource, primary: Hdu, scope: Scope): AsyncGenerator<[string, Hdu]> {
  const taken = new Set([PRIMARY])
  yield [PRIMARY, primary]
  for (let { end } = primary; end !== source.size; ) {
    if (end > source.size)
      return scope.warn(`the last ${end - source.size} bytes of padding are missing; the data is whole`)
    const next = await readNextHdu(source, end)
    if (typeof next === 'string') return reportTail(scope, source, end, next)
    const index = taken.size
    checkLimit('variables', index + 1)
    yield [claimName(next.header.text('EXTNAME') || `HDU${index}`, taken), next]
    end = next.end
  }
}

function isBinaryTable({ header }: Hdu): boolean {
  return ['BINTABLE', 'A3DTABLE'].includes(header.text('XTENSION'))
}

/** The columns whose cells differ in length, which no record can hold. */
function listColumns(context: TableContext): [name: string, list: GroupNode][] {
  const { header } = context.hdu
  if (!isBinaryTable(context.hdu) || header.get('ZIMAGE') === true || header.get('ZTABLE') === true) return []
  try {
    return variableLengthColumns(context)
  } catch {
    // The table itself meets the same fault when it is opened, and must not block its neighbours before that.
    return []
  }
}

function listColumnAt(index: number): NodeMaker {
  return (context) => changed(variableLengthColumns(context)[index][1], { isColumn: true })
}

async function nodeOf(context: TableContext): Promise<TreeNode> {
  const { header } = context.hdu
  const isTiled = isBinaryTable(context.hdu) && header.get('ZIMAGE') === true
  const stored = isTiled ? tiledImage(context) : await dataOf(context)
  const isImage = stored.kind === 'array' && stored.type.dtype !== 'record'
  const node = isImage ? scaledImage(stored, header, context.unscaled) : stored
  const origin = new HeaderOrigin(
    isTiled ? imageCards(header) : header.cards,
    node.kind === 'array' ? node.type.dtype : undefined,
    context.unscaled,
  )
  const attrs = Object.assign(attributesOf(origin), node.attrs)
  return node.kind === 'array' ? reportingUndefined({ ...node, attrs }, context.warn) : { ...node, attrs }
}

async function dataOf(context: TableContext): Promise<TreeNode> {
  const { source, hdu } = context
  const { header } = hdu
  const kind = hdu.start === 0 ? 'IMAGE' : header.text('XTENSION')
  if (isRandomGroups(header)) return randomGroups(context)
  if (header.get('ZTABLE') === true) return unsupportedNode('compressed table', 'unpack it with funpack.')
  if (isBinaryTable(hdu)) return binaryTable(context)
  if (kind === 'TABLE') return asciiTable(context)
  if (kind !== 'IMAGE' && kind !== 'IUEIMAGE')
    return unsupportedNode(`${kind} extension`, 'it is not one of the standard kinds.')
  const shape = header.axes('NAXIS')
  if (shape.length === 0) return groupOf([])
  return stridedVariable(source, Math.min(hdu.dataStart, source.size), {
    type: pixelType(header, 'BITPIX'),
    shape,
    layout: 'C',
  })
}
