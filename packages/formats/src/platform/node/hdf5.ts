import { messageOf, NdfileError } from '@ndfile/core'
import type { Platform } from '../platform'
import { watchdog } from './watchdog'

/**
 * h5wasm exports one ready-made instance, which an abort would spoil for good. The factory that makes it
 * lies beside its entry point. This is the build whose file system is virtual, even under Node.
 */
export async function loadHdf5(): ReturnType<Platform['loadHdf5']> {
  const factory = await import(new URL('./hdf5_util.js', import.meta.resolve('h5wasm')).href)
  const quiet = (): void => {}
  try {
    return { module: await factory.default({ noInitialRun: true, print: quiet, printErr: quiet }), watchdog }
  } catch (cause) {
    if (!/out of memory|allocate/i.test(messageOf(cause))) throw cause
    throw new NdfileError(
      'limit',
      'the HDF5 library cannot reserve its memory: Node asks for 10 GiB of addresses for WebAssembly, though it uses few of them. Raise `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    )
  }
}
