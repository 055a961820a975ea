import { messageOf, NdfileError } from '@ndfile/core'

interface Decoder {
  decode(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>
}
type Package<Id> = { default: { fromConfig(config: { id: Id }): Decoder } }

/** numcodecs has only ES modules, which the CommonJS build can reach through `import()` alone. */
export function decoderOf<Id extends string>(id: Id, load: () => Promise<Package<Id>>): Decoder {
  let decoder: Promise<Decoder> | undefined
  return {
    async decode(bytes) {
      decoder ??= load().then(
        (loaded) => loaded.default.fromConfig({ id }),
        (cause: unknown) => {
          const message = `cannot load numcodecs (${messageOf(cause)}). Install ndfile again.`
          throw new NdfileError('io', message, { cause })
        },
      )
      return (await decoder).decode(bytes)
    },
  }
}
