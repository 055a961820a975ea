/** The copy of all documents that saves a reader a request for each. It is put together outside memory. */
import { encodeUtf8 } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { spool } from '../../io/spool'
import { entriesOf, formatJson, type Json } from './json'
import { DOCUMENTS } from './names'
import type { Document, StorePlan } from './plan'

const PIECE_LENGTH = 2 ** 16

/** It is long only where thousands of names take memory already. */
const MEMORY_BYTES = 2 ** 21

function memberText([name, json]: readonly [string, Json]): string {
  return `${formatJson(name)}: ${formatJson(json)}`
}

/** Version 2 has a document for it. Version 3 has it in the root's own, and its copies by the paths of their nodes. */
export async function consolidate(
  { version, documents: ofRoot }: StorePlan,
  documents: AsyncIterable<Document>,
  scope: Scope,
): Promise<{ key: string; text: ByteSource }> {
  const opening =
    version === 2
      ? '{"zarr_consolidated_format": 1, '
      : `{${entriesOf(ofRoot[0][1]).map(memberText).join(', ')}, "consolidated_metadata": {"kind": "inline", "must_understand": false, `
  async function* pieces(): AsyncGenerator<Uint8Array> {
    let [text, separator] = [`${opening}"metadata": {`, '']
    for await (const [key, json] of documents) {
      text += separator + memberText([version === 2 ? key : key.slice(0, -DOCUMENTS.node.length - 1), json])
      separator = ', '
      if (text.length < PIECE_LENGTH) continue
      yield encodeUtf8(text)
      text = ''
    }
    yield encodeUtf8(`${text}}}${version === 2 ? '' : '}'}\n`)
  }
  return {
    key: version === 2 ? DOCUMENTS.consolidated : DOCUMENTS.node,
    text: await spool(pieces(), scope, MEMORY_BYTES),
  }
}
