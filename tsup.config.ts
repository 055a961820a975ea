import { copyFile } from 'node:fs/promises'
import { defineConfig, type Options } from 'tsup'

const core = 'packages/core/src/public.ts'
const library = { index: 'packages/formats/src/public-node.ts', core }

// Shared chunks give `ndfile` and `ndfile/core` the same classes, and let each format load on first use.
const common: Options = { format: 'esm', splitting: true, silent: true, loader: { '.so': 'binary' } }

async function copyPluginLicences(): Promise<void> {
  for (const name of ['COPYING', 'LICENSE'])
    await copyFile(`node_modules/h5wasm-plugins/${name}`, `dist/h5wasm-plugins.${name}`)
}

export default defineConfig([
  {
    ...common,
    entry: {
      ...library,
      cli: 'packages/cli/src/main.ts',
      'codec-thread': 'packages/formats/src/storage/codecs/thread.ts',
      'convert-worker': 'packages/cli/src/batch/worker-main.ts',
    },
    dts: { entry: library, banner: '/// <reference lib="esnext.disposable" />' },
    target: 'node20',
    removeNodeProtocol: false,
    clean: ['!browser/**'],
    onSuccess: copyPluginLicences,
  },
  {
    ...common,
    entry: { index: 'packages/formats/src/public.ts', core },
    outDir: 'dist/browser',
    platform: 'browser',
    target: 'es2022',
    clean: true,
  },
])
