import { copyFile } from 'node:fs/promises'
import { basename, relative, resolve } from 'node:path'
import { defineConfig, type Options } from 'tsup'
import { PLUGINS } from './packages/formats/src/format/hdf5/wasm/plugins'
import { WASM_IMPORT, wasmModule } from './packages/wasm/compile'

const core = 'packages/core/src/public.ts'
const library = { index: 'packages/formats/src/public-node.ts', core }

type Plugin = NonNullable<Options['esbuildPlugins']>[number]

const ownWasm: Plugin = {
  name: 'own-wasm',
  setup(build) {
    build.onResolve({ filter: WASM_IMPORT }, ({ path }) => ({ path, namespace: 'compiled' }))
    build.onLoad({ filter: /./, namespace: 'compiled' }, async ({ path }) => ({
      contents: await wasmModule(path),
    }))
  },
}

// Shared chunks give `ndfile` and `ndfile/core` the same classes, and let each format load on first use.
const common: Options = { format: 'esm', splitting: true, silent: true, loader: { '.so': 'binary' } }

async function copyPluginLicences(): Promise<void> {
  for (const name of ['COPYING', 'LICENSE'])
    await copyFile(`node_modules/h5wasm-plugins/${name}`, `dist/h5wasm-plugins.${name}`)
}

/** The ES modules that the CommonJS build loads too, in place of copies of its own. */
const sharedModules = {
  'hdf5-factory': 'packages/formats/src/platform/node/hdf5-factory.ts',
  ...Object.fromEntries(
    Object.keys(PLUGINS).map((name) => [
      `libH5Z${name}`,
      `node_modules/h5wasm-plugins/plugins/libH5Z${name}.so`,
    ]),
  ),
}

/**
 * esbuild makes a chunk for each set of entries that reach a module, so each lazy import cuts the code that is
 * always loaded into more files. Here a lazy module also imports all of that code, which keeps it in a few.
 */
const fewChunks: Plugin = {
  name: 'few-chunks',
  setup(build) {
    build.onResolve({ filter: /^\.\.?\// }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' && !(basename(path) in sharedModules)
        ? { path: relative('.', resolve(resolveDir, path)), namespace: 'lazy' }
        : undefined,
    )
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => {
      // A codec also runs in worker threads, which load no more than the codecs' registry.
      const loaded = /codecs/.test(path) ? 'storage/codecs/registry' : 'index'
      const contents = `import './packages/formats/src/${loaded}'; export * from ${JSON.stringify(resolve(path))}`
      return { contents, resolveDir: '.' }
    })
  },
}

/** For a `require` that cannot load ES modules: Jest's, and Node's before 20.19. */
const commonJs: Options = {
  entry: ['commonjs/library.ts'],
  format: 'cjs',
  target: 'node20',
  silent: true,
  removeNodeProtocol: false,
  minifySyntax: true,
  minifyWhitespace: true,
  esbuildOptions(options) {
    options.lineLimit = 200
  },
  esbuildPlugins: [
    ownWasm,
    {
      name: 'shared-modules',
      setup(build) {
        build.onResolve({ filter: /^\.\/hdf5-factory$|\.so$/ }, ({ path }) => ({
          path: `../dist/${basename(path, '.so')}.js`,
          external: true,
        }))
      },
    },
  ],
  plugins: [
    {
      name: 'import-anywhere',
      renderChunk: (code) => ({
        code: code.replace(/\bimport\((?=\s*")/g, 'require("../commonjs/import.cjs")('),
      }),
    },
  ],
}

export default defineConfig([
  {
    ...common,
    entry: {
      ...library,
      ...sharedModules,
      cli: 'packages/cli/src/main.ts',
      'codec-thread': 'packages/formats/src/storage/codecs/thread.ts',
      'convert-worker': 'packages/cli/src/batch/worker-main.ts',
    },
    dts: { entry: library, banner: '/// <reference lib="esnext.disposable" />' },
    target: 'node20',
    removeNodeProtocol: false,
    clean: ['!browser/**', '!library.cjs'],
    esbuildPlugins: [fewChunks, ownWasm],
    onSuccess: copyPluginLicences,
  },
  {
    ...common,
    entry: { index: 'packages/formats/src/public.ts', core },
    outDir: 'dist/browser',
    platform: 'browser',
    target: 'es2022',
    clean: true,
    esbuildPlugins: [ownWasm],
  },
  commonJs,
])
