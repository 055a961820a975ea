/// <reference path="./binary-modules.d.ts" />
/**
 * Filters for the library. The build takes them from h5wasm-plugins, which as a dependency would bring a second
 * h5wasm. They serve what our codecs do not: bzip2, bitshuffle, and datasets that only the library can read.
 */
export const PLUGINS = {
  blosc: () => import('h5wasm-plugins/plugins/libH5Zblosc.so'),
  bshuf: () => import('h5wasm-plugins/plugins/libH5Zbshuf.so'),
  bz2: () => import('h5wasm-plugins/plugins/libH5Zbz2.so'),
  lz4: () => import('h5wasm-plugins/plugins/libH5Zlz4.so'),
  lzf: () => import('h5wasm-plugins/plugins/libH5Zlzf.so'),
  zstd: () => import('h5wasm-plugins/plugins/libH5Zzstd.so'),
}

export type PluginName = keyof typeof PLUGINS
