import { defineConfig, type Options } from 'tsup'

const core = 'packages/core/src/public.ts'
const library = { index: 'packages/formats/src/public-node.ts', core }

// Shared chunks give `ndfile` and `ndfile/core` the same classes, and let each format load on first use.
const common: Options = { format: 'esm', splitting: true, silent: true }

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
