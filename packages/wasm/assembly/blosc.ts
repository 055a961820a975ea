/** All that works on a block of Blosc, in one memory. */
export { joinBitPlanes } from './bit-planes'
export { decodeBloscLz } from './blosclz'
export { decodeLz4, encodeLz4 } from './lz4'
export { reserve } from './memory'
export { shuffle, unshuffle } from './shuffle'
export { decodeSnappy } from './snappy'
