/** Changes documents of a store, and the consolidated copies of them that its groups have. */
import type { FolderDraft } from '../../base/folder'
import { joinPath } from '../../tree/nodes'
import { isObject, type JsonObject, parseJson } from './json'
import { DOCUMENTS } from './names'
import type { Document } from './plan'
import { writeDocuments } from './write'

/** `copies` are keyed from the group on. */
async function renewed(draft: FolderDraft, group: string, copies: readonly Document[]): Promise<Document[]> {
  const isV3 = copies[0][0].endsWith(DOCUMENTS.node)
  const key = joinPath(group, isV3 ? DOCUMENTS.node : DOCUMENTS.consolidated)
  const bytes = await draft.bytes(key)
  const json = bytes && parseJson(bytes, key)
  if (!isObject(json)) return []
  const holder = isV3 ? json.consolidated_metadata : json
  if (!isObject(holder) || !isObject(holder.metadata)) return []
  // Version 3 has its copies by the paths of their nodes, and none of the group's own document.
  const entries = isV3
    ? copies.map(([name, copy]) => [name.slice(0, -DOCUMENTS.node.length - 1), copy])
    : copies
  const changed: JsonObject = { ...holder, metadata: { ...holder.metadata, ...Object.fromEntries(entries) } }
  return [[key, isV3 ? { ...json, consolidated_metadata: changed } : changed]]
}

export async function updateDocuments(draft: FolderDraft, documents: readonly Document[]): Promise<void> {
  await writeDocuments(draft, documents)
  const byGroup = new Map<string, Document[]>()
  for (const [key, json] of documents) {
    const names = key.split('/')
    for (let depth = names.length - (key.endsWith(DOCUMENTS.node) ? 2 : 1); depth >= 0; depth--) {
      const group = names.slice(0, depth).join('/')
      const copies = byGroup.get(group) ?? []
      copies.push([names.slice(depth).join('/'), json])
      byGroup.set(group, copies)
    }
  }
  for (const [group, copies] of byGroup) await writeDocuments(draft, await renewed(draft, group, copies))
}
