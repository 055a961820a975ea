import { NdfileError } from '@ndfile/core'

let isTaken = false

/** h5wasm's one ready-made instance, which is all that a bundler can reach. `remedy` says how to get another. */
export async function takeReadyHdf5(remedy: string): Promise<unknown> {
  const { ready } = await import('h5wasm')
  if (isTaken) throw new NdfileError('unsupported', `an earlier file stopped the HDF5 library. ${remedy}`)
  isTaken = true
  return ready
}
