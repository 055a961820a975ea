/**
 * h5wasm exports one ready-made instance, which an abort would spoil for good. The factory that makes it
 * lies beside its entry point. This is the build whose file system is virtual, even under Node.
 */
export async function loadHdf5(): Promise<unknown> {
  const factory = await import(new URL('./hdf5_util.js', import.meta.resolve('h5wasm')).href)
  const quiet = (): void => {}
  return factory.default({ noInitialRun: true, print: quiet, printErr: quiet })
}
