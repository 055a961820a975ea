import { encodeUtf8 } from '@ndfile/core'

const PIECE_LENGTH = 2 ** 14

/** As UTF-8. Short texts are joined, since a buffer for each would outweigh them. */
export async function* encoded(texts: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  let joined = ''
  for await (const text of texts) {
    joined += text
    if (joined.length < PIECE_LENGTH) continue
    yield encodeUtf8(joined)
    joined = ''
  }
  yield encodeUtf8(joined)
}
