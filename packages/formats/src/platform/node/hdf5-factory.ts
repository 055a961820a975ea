/**
 * h5wasm exports one ready-made instance, which an abort would spoil for good. The factory that makes it
 * lies beside its entry point. This is the build whose file system is virtual, even under Node.
 *
 * The CommonJS build loads this as an ES module, so it must use none of our classes.
 */
export async function makeHdf5(): Promise<unknown> {
  const url = factoryUrl('h5wasm')
  if (!url) return undefined
  const factory = await import(/* webpackIgnore: true */ /* @vite-ignore */ url)
  const quiet = (): void => {}
  return factory.default({ noInitialRun: true, print: quiet, printErr: quiet })
}

/** `undefined` in a bundle that cannot see h5wasm's files. webpack would try to resolve a literal name. */
function factoryUrl(name: string): string | undefined {
  try {
    const entry = import.meta.resolve(name)
    return entry.endsWith('/hdf5_hl.js') ? entry.replace(/hdf5_hl\.js$/, 'hdf5_util.js') : undefined
  } catch {
    return undefined
  }
}
