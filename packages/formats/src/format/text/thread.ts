/** A scan as it comes from another thread: the length of its report, the report in JSON, its columns and slots. */

import { bytesOf, concatBytes, decodeText, encodeUtf8, roundUp, viewOf } from '@ndfile/core'
import { platform } from '#platform'
import { COLUMN } from './machine'
import { type Keep, type Scanned, type ScanTask, scanSegment } from './segment'

export function scanForThread(bytes: Uint8Array, task: ScanTask): Uint8Array {
  const { columns, slots, ...report } = scanSegment(bytes, task, 0, (view) => view)
  const json = encodeUtf8(JSON.stringify(report))
  const head = new Uint8Array(roundUp(4 + json.length, 8))
  viewOf(head).setUint32(0, json.length, true)
  head.set(json, 4)
  const reply = concatBytes([head, bytesOf(columns), slots])
  platform.release?.([bytesOf(columns)])
  return reply
}

/** It frees the reply. */
export function scannedInThread(reply: Uint8Array, width: number, keep: Keep): Scanned {
  const end = 4 + viewOf(reply).getUint32(0, true)
  const report: Omit<Scanned, 'columns' | 'slots'> = JSON.parse(decodeText(reply.subarray(4, end)))
  const columns = new Int32Array(reply.buffer, reply.byteOffset + roundUp(end, 8), COLUMN.size * width)
  const slots = keep(reply.subarray(roundUp(end, 8) + columns.byteLength))
  const scanned = { ...report, columns: columns.slice(), slots }
  platform.release?.([reply])
  return scanned
}
