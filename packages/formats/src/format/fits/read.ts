import { checkLimit, hasMagic, NdfileError, option, toHex } from '@ndfile/core'
import { once } from '../../base/once'
import { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import { reportTail } from '../../io/tail'
import type { OpenOptions } from '../../ops/options'
import { stridedVariable } from '../../storage/strided'
import { claimName, listNames } from '../../tree/names'
import {
  type Entry,
  entryOf,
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

  async function entries(): Promise<Entry[]> {
    return namedUnits(await readChain(source, primary, scope)).flatMap(([name, hdu], index) => {
      const warn = (message: string): void => scope.warn(`${name}: ${message}`)
      const irregular = hdu.header.cards
        .filter(({ image }) => image === undefined)
        .map(({ keyword }) => keyword)
      if (irregular.length > 0)
        warn(
          `these cards break the rules of FITS, and were read as well as possible: ${listNames(irregular)}`,
        )
      const [unscaled, widensForUndefined] = [options.unscaled === true, options.widensForUndefined === true]
      return index === 0 && describesFile
        ? []
        : entriesOf(name, { source, hdu, unscaled, widensForUndefined, warn })
    })
  }
  return {
    kind: 'group',
    attrs: describesFile ? attributesOf(new HeaderOrigin(primary.header.cards)) : {},
    entries: once(entries),
  }
}

function namedUnits(chain: readonly Hdu[]): [string, Hdu][] {
  const taken = new Set<string>()
  return chain.map((hdu, index) => [
    claimName(index === 0 ? PRIMARY : hdu.header.text('EXTNAME') || `HDU${index}`, taken),
    hdu,
  ])
}

export async function verify(source: ByteSource, scope: Scope): Promise<{ name: string; problem: string }[]> {
  const chain = await readChain(source, await readHdu(source, 0), new Scope({ onWarning: () => {} }))
  const failures = []
  for (const [name, hdu] of namedUnits(chain)) {
    const problem = await checksumProblem(source, hdu)
    if (problem) failures.push({ name, problem })
    scope.checkAborted()
  }
  return failures
}

async function readChain(source: ByteSource, primary: Hdu, scope: Scope): Promise<Hdu[]> {
  const chain = [primary]
  for (let { end } = primary; end !== source.size; ) {
    if (end > source.size) {
      scope.warn(`the last ${end - source.size} bytes of padding are missing; the data is whole`)
      break
    }
    const next = await readNextHdu(source, end)
    if (typeof next === 'string') {
      reportTail(scope, source, end, next)
      break
    }
    checkLimit('variables', chain.push(next))
    end = next.end
  }
  return chain
}

function isBinaryTable({ header }: Hdu): boolean {
  return ['BINTABLE', 'A3DTABLE'].includes(header.text('XTENSION'))
}

function entriesOf(name: string, context: TableContext): Entry[] {
  const { header } = context.hdu
  const own = { name, open: once(() => nodeOf(context)) }
  if (!isBinaryTable(context.hdu) || header.get('ZIMAGE') === true || header.get('ZTABLE') === true)
    return [own]
  try {
    return [
      own,
      ...variableLengthColumns(context).map(([column, list]) =>
        entryOf(`${name}/${column}`, { ...list, isColumn: true }),
      ),
    ]
  } catch {
    // The table itself meets the same fault when it is opened, and must not block its neighbours before that.
    return [own]
  }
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
