/** The copy of all documents that saves a reader a request for each. It is put together outside memory. */
import { encoded } from '../../base/encoded'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { spool } from '../../io/spool'
import { entriesOf, formatJson, type Json } from './json'
import { DOCUMENTS } from './names'
import type { Document, StorePlan } from './plan'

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
  async function* texts(): AsyncGenerator<string> {
    yield `${opening}"metadata": {`
    let separator = ''
    for await (const [key, json] of documents) {
      yield separator + memberText([version === 2 ? key : key.slice(0, -DOCUMENTS.node.length - 1), json])
      separator = ', '
    }
    yield version === 2 ? '}}\n' : '}}}\n'
  }
  return {
    key: version === 2 ? DOCUMENTS.consolidated : DOCUMENTS.node,
    text: await spool(encoded(texts()), scope, MEMORY_BYTES),
  }
}
