import { messageOf, NdfileError } from '@ndfile/core'
import type { Platform } from '../platform'
import { takeReadyHdf5 } from '../ready-hdf5'
import { watchdog } from './watchdog'

const IN_A_BUNDLE = 'Start the program again. If ndfile is left out of the bundle, it recovers by itself.'

export async function loadHdf5(): ReturnType<Platform['loadHdf5']> {
  try {
    const { makeHdf5 } = await import('./hdf5-factory')
    return { module: (await makeHdf5()) ?? (await takeReadyHdf5(IN_A_BUNDLE)), watchdog }
  } catch (cause) {
    if (!/out of memory|allocate/i.test(messageOf(cause))) throw cause
    throw new NdfileError(
      'limit',
      'the HDF5 library cannot reserve its memory: Node asks for 10 GiB of addresses for WebAssembly, though it uses few of them. Raise `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    )
  }
}
