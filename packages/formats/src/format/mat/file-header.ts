import { encodeLatin1 } from '@ndfile/core'

export const HEADER_SIZE = 128
export const SUBSYSTEM_AT = 116

/** 116 bytes of text, the offset of the subsystem (8, none here), the version (2) and the byte-order mark (2). */
export function fileHeader(version: '5.0' | '7.3'): Uint8Array {
  const text = `MATLAB ${version} MAT-file, Platform: ndfile${version === '7.3' ? ', HDF5 schema 1.00 .' : ''}`
  return encodeLatin1(`${text.padEnd(SUBSYSTEM_AT)}${'\0'.repeat(9)}${version === '7.3' ? '\x02' : '\x01'}IM`)
}
