/**
 * What a part leaves in `.ndfile-parts/K.json`, when it starts and again when it is done. It is a file of our own
 * that may outlast an upgrade, and docs/formats/zarr.md defines it.
 */
import { decodeText, encodeUtf8 } from '@ndfile/core'
import { platform } from '#platform'
import type { Folder, FolderSink } from '../../base/folder'
import { PARTS_FOLDER } from './names'

/** Guards against mistakes, not against malice. */
export function digest(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item))
  return platform.crc32(encodeUtf8(text), 0).toString(16)
}

export interface InputStamps {
  /** The places, among all inputs, of those that have been opened so far; `undefined` for all. */
  readonly opened: number[] | undefined
  /** Of the names of all, and the contents of these. */
  digestOf(opened?: Iterable<number>): Promise<string>
}

/** `grid`, `inputs` and `options` are digests of all that decides a part's files. */
export interface Receipt {
  readonly part: number
  readonly of: number
  /** Which files the store has. Parts that differ in this, or in their count, may write over each other's. */
  readonly grid: string
  readonly inputs: string
  readonly opened?: readonly number[]
  readonly options: string
  /** The size of each file by its key, once all are written. */
  readonly files?: Readonly<Record<string, number>>
}

export const receiptKey = (part: number): string => `${PARTS_FOLDER}/${part}.json`

function isReceipt(json: unknown): json is Receipt {
  if (typeof json !== 'object' || json === null) return false
  const field = (name: keyof Receipt): unknown => Reflect.get(json, name)
  const [files, opened] = [field('files') ?? {}, field('opened')]
  return (
    [field('part'), field('of')].every(Number.isSafeInteger) &&
    [field('grid'), field('inputs'), field('options')].every((digest) => typeof digest === 'string') &&
    (opened === undefined || (Array.isArray(opened) && opened.every(Number.isSafeInteger))) &&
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
