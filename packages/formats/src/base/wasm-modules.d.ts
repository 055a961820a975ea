/** The build compiles `packages/wasm/assembly/NAME.ts` for `wasm:NAME`. */
declare module 'wasm:*' {
  const code: { readonly base64: string; inJavaScript(): unknown }
  export default code
}

/** This one comes compiled, and has no translation. */
declare module 'wasm:zstd' {
  const base64: string
  export default base64
}
