/** The build turns such a file into a module of its bytes. */
declare module '*.so' {
  const bytes: Uint8Array
  export default bytes
}
