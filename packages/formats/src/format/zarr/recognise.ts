/** Tells a store from a folder that holds anything else, before it is replaced. */
import { checkLimit } from '@ndfile/core'
import type { Folder } from '../../base/folder'
import { joinPath } from '../../tree/nodes'
import { DOCUMENTS, NODE_DOCUMENTS, PARTS_FOLDER } from './names'

const CHUNK_NAME = /^(c|\d+)(\.\d+)*$/
/** What file managers, NCZarr, GDAL and interrupted writers leave in a store. */
const LITTER = /^(\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|\.ncz.*|pam\.aux\.xml|\.ndfile-.*|.*\.partial)$/

async function strangerBelow(
  folder: Required<Folder>,
  key: string,
  isInNode: boolean,
): Promise<string | undefined> {
  checkLimit('nesting', key.split('/').length)
  const listed = await folder.list(key)
  const isNode = listed.some(({ name }) => NODE_DOCUMENTS.includes(name))
  const isBegun = key === '' && listed.some(({ name }) => name === PARTS_FOLDER)
  const isOurs = isInNode || isNode || isBegun
  for (const { name, isFolder } of listed) {
    if (LITTER.test(name)) continue
    const path = joinPath(key, name)
    if (!isOurs) return path
    const isKnown = CHUNK_NAME.test(name) || Object.values(DOCUMENTS).includes(name)
    const stranger = isFolder ? await strangerBelow(folder, path, true) : isKnown ? undefined : path
    if (stranger !== undefined) return stranger
  }
  return undefined
}

/** The first thing in a folder that is no part of a store. An empty folder has none. */
export function strangerIn(folder: Required<Folder>): Promise<string | undefined> {
  return strangerBelow(folder, '', false)
}
