/** A scan as it comes from another thread: the length of its report, the report in JSON, its columns and slots. */
import { bytesOf, concatBytes, decodeText, encodeUtf8, roundUp, viewOf } from '@ndfile/core'
import { COLUMN } from './machine'
import { type Scanned, type ScanTask, scanSegment } from './segment'

export function scanForThread(bytes: Uint8Array, task: ScanTask): Uint8Array {
  const { columns, slots, ...report } = scanSegment(bytes, task, 0, (view) => view)
  const json = encodeUtf8(JSON.stringify(report))
  const head = new Uint8Array(roundUp(4 + json.length, 8))
  viewOf(head).setUint32(0, json.length, true)
  head.set(json, 4)
  return concatBytes([head, bytesOf(columns), slots])
}

export function scannedInThread(reply: Uint8Array, width: number): Scanned {
  const end = 4 + viewOf(reply).getUint32(0, true)
  const report: Omit<Scanned, 'columns' | 'slots'> = JSON.parse(decodeText(reply.subarray(4, end)))
  const columns = new Int32Array(reply.buffer, reply.byteOffset + roundUp(end, 8), COLUMN.size * width)
  return { ...report, columns, slots: reply.subarray(roundUp(end, 8) + columns.byteLength) }
}
