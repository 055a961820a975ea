/** Both entry points in one file, so that they have the same classes. */
export * as core from '../packages/core/src/public'
export * as index from '../packages/formats/src/public-node'
