/**
 * What a part leaves in `.ndfile-parts/K.json`, when it starts and again when it is done. It is a file of our own
 * that may outlast an upgrade, and docs/formats/zarr.md defines it.
 */
import { decodeText, encodeUtf8 } from '@ndfile/core'
import type { Folder, FolderSink } from '../../base/folder'
import { PARTS_FOLDER } from './names'

/** Digests of all that decides a part's files. */
export interface Origins {
  /** Which files the store has. Parts that differ in this, or in their count, may write over each other's. */
  readonly grid: string
  readonly inputs: string
  readonly options: string
}

export interface Receipt extends Origins {
  readonly part: number
  readonly of: number
  /** The size of each file by its key, once all are written. */
  readonly files?: Readonly<Record<string, number>>
}

export const receiptKey = (part: number): string => `${PARTS_FOLDER}/${part}.json`

function isReceipt(json: unknown): json is Receipt {
  if (typeof json !== 'object' || json === null) return false
  const field = (name: keyof Receipt): unknown => Reflect.get(json, name)
  const files = field('files') ?? {}
  return (
    [field('part'), field('of')].every(Number.isSafeInteger) &&
    [field('grid'), field('inputs'), field('options')].every((digest) => typeof digest === 'string') &&
    typeof files === 'object'
  )
}

/** One that cannot be read counts as none, so its part is asked for again. */
export async function readReceipt(folder: Folder, part: number): Promise<Receipt | undefined> {
  const bytes = await folder.bytes(receiptKey(part))
  try {
    const json: unknown = bytes && JSON.parse(decodeText(bytes))
    return isReceipt(json) && json.part === part ? json : undefined
  } catch {
    return undefined
  }
}

/** The parts that have one, in order. */
export async function partsBegun(folder: Required<Folder>): Promise<number[]> {
  const names = (await folder.list(PARTS_FOLDER)).map(({ name }) => name)
  return names
    .filter((name) => /^\d+\.json$/.test(name))
    .map(Number.parseFloat)
    .sort((a, b) => a - b)
}

export async function writeReceipt(folder: FolderSink, receipt: Receipt): Promise<void> {
  const bytes = encodeUtf8(JSON.stringify(receipt))
  await folder.put(receiptKey(receipt.part), [bytes], bytes.length)
}
