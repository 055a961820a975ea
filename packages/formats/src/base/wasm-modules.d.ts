/** The build compiles `packages/wasm/assembly/NAME.ts` for `wasm:NAME`. */
declare module 'wasm:*' {
  const code: { readonly base64: string; inJavaScript(): unknown }
  export default code
}
