/** Tables and timetables as groups of columns, and maps as their two columns. */
import { sizeOf } from '@ndfile/core'
import { withUnitAxes } from '../../../ops/reshape'
import { claimName } from '../../../tree/names'
import { type Entry, entryOf, groupOf, type TreeNode } from '../../../tree/nodes'
import type { MatValue } from '../value'
import { type Decoding, orPlaceholder, withAttributes } from './decoder'
import { textVariable } from './labels'
import { dimsOf, Fields, isEmpty, isText, itemsOf, textOf, unknown } from './plain'
import { regularTimes } from './row-times'
import { timeVariable } from './times'

interface Table {
  readonly names: readonly string[]
  readonly data: MatValue
  readonly units: readonly string[]
  readonly descriptions: readonly string[]
  readonly description: string
  readonly userData: MatValue
  /** Row names or times, which come first. */
  readonly labels?: { name: string; node: TreeNode }
}

export async function decodeTable(properties: Fields, decoding: Decoding): Promise<TreeNode> {
  const about = await properties.struct('props')
  await checkVersion(about, 5)
  const rowNames = await properties.texts('rownames')
  const [name = 'Row'] =
    (await fullNames(about, 'DimensionNames', 'Original')) ?? (await about.texts('DimensionNames'))
  return tableNode(
    {
      names: (await fullNames(about, 'VariableNames', 'Original')) ?? (await properties.texts('varnames')),
      data: await properties.value('data'),
      units: await about.texts('VariableUnits'),
      descriptions: await about.texts('VariableDescriptions'),
      description: await about.text('Description'),
      userData: await about.value('UserData'),
      labels: rowNames.length > 0 ? { name, node: textVariable(rowNames, [rowNames.length, 1]) } : undefined,
    },
    decoding,
  )
}

export async function decodeTimetable(properties: Fields, decoding: Decoding): Promise<TreeNode> {
  await checkVersion(properties, 7)
  if (!properties.has('rowTimes')) throw unknown('it has no row times')
  const about = await properties.struct('arrayProps')
  const [name = 'Time'] =
    (await fullNames(properties, 'dimNames', 'Orig')) ?? (await properties.texts('dimNames'))
  const times = await properties.value('rowTimes')
  const rows = (await properties.number('numRows')) ?? 0
  const node = await orPlaceholder('row times', async () =>
    times.kind === 'struct'
      ? timeVariable(await regularTimes(Fields.of(times), rows, decoding.subsystem), decoding.warn)
      : decoding.node(times),
  )
  return tableNode(
    {
      names: (await fullNames(properties, 'varNames', 'Orig')) ?? (await properties.texts('varNames')),
      data: await properties.value('data'),
      units: await properties.texts('varUnits'),
      descriptions: await properties.texts('varDescriptions'),
      description: await about.text('Description'),
      userData: await about.value('UserData'),
      labels: { name, node },
    },
    decoding,
  )
}

async function checkVersion(about: Fields, newest: number): Promise<void> {
  const needed = (await about.number('minCompatibleVersion')) ?? 0
  if (needed > newest) throw unknown(`its layout has version ${needed}`)
}

/** Names that older releases would refuse are saved a second time, with a flag: `varNamesOrig`, `useVarNamesOrig`. */
async function fullNames(about: Fields, field: string, suffix: string): Promise<string[] | undefined> {
  for (const name of [`${field}2048`, field + suffix]) {
    if (await about.number(`use${name[0].toUpperCase()}${name.slice(1)}`)) return about.texts(name)
  }
  return undefined
}

async function tableNode(table: Table, decoding: Decoding): Promise<TreeNode> {
  const { names, units, descriptions, description, labels } = table
  const columns = await itemsOf(table.data)
  if (columns.length !== names.length)
    throw unknown(`it has ${names.length} names for ${columns.length} columns`)
  if (!isEmpty(table.userData))
    decoding.warn("a table's UserData is not read; in MATLAB, save it as a variable of its own")
  const taken = new Set<string>()
  const entries: Entry[] = labels ? [entryOf(claimName(labels.name, taken), asColumn(labels.node))] : []
  for (const [i, column] of columns.entries()) {
    const node = withAttributes(asColumn(await textsOrNode(column, decoding)), {
      units: units[i],
      description: descriptions[i],
    })
    entries.push(entryOf(claimName(names[i], taken), node))
  }
  return withAttributes(groupOf(entries), { description })
}

function asColumn(node: TreeNode): TreeNode {
  if (node.kind === 'array')
    return { ...(node.shape.length === 0 ? withUnitAxes(node, [1, 1]) : node), isColumn: true }
  return node.kind === 'list' ? { ...node, isColumn: true } : node
}

/** A cell array of character rows is how MATLAB has long held a column of text. */
async function textsOrNode(value: MatValue, decoding: Decoding): Promise<TreeNode> {
  if (value.kind === 'char' && dimsOf(value)[0] === 0) return textVariable([], [0, 1])
  if (value.kind !== 'cell') return decoding.node(value)
  const texts: string[] = []
  for (let index = 0; index < sizeOf(value.dims); index++) {
    const item = await value.item(index)
    if (!isText(item)) return decoding.node(value)
    texts.push(await textOf(item))
  }
  return textVariable(texts, dimsOf(value))
}

async function pairsNode(keys: MatValue, values: MatValue, decoding: Decoding): Promise<TreeNode> {
  return groupOf([entryOf('keys', await decoding.node(keys)), entryOf('values', await decoding.node(values))])
}

export async function decodeMap(properties: Fields, decoding: Decoding): Promise<TreeNode> {
  const saved = await properties.struct('serialization')
  if (!saved.has('keys')) throw unknown('it has no keys')
  return pairsNode(await saved.value('keys'), await saved.value('values'), decoding)
}

export async function decodeDictionary(properties: Fields, decoding: Decoding): Promise<TreeNode> {
  const saved = await properties.struct('data')
  if (!saved.has('Key') && !saved.has('Unconfigured')) throw unknown('it has no keys')
  return pairsNode(await saved.value('Key'), await saved.value('Value'), decoding)
}
