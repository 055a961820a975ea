/** Stands for h5wasm and its filters in the small worker. */
import { NEEDS_HDF5 } from '../protocol'

export const ready = Promise.reject(new Error(NEEDS_HDF5))
export default new Uint8Array()
