import { copyFile } from 'node:fs/promises'
import { basename, relative, resolve } from 'node:path'
import { defineConfig, type Options } from 'tsup'
import { PLUGINS } from './packages/formats/src/format/hdf5/wasm/plugins'
import { viewerBuilds } from './packages/viewer/build'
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

const LICENCES = [
  'h5wasm-plugins/COPYING',
  'h5wasm-plugins/LICENSE',
  'commander/LICENSE',
  'd3-time/LICENSE',
  'dejavu-fonts-ttf/LICENSE',
  'get-east-asian-width/license',
]

async function copyFontAndLicences(): Promise<void> {
  await copyFile('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf', 'dist/DejaVuSans.ttf')
  for (const path of LICENCES) await copyFile(`node_modules/${path}`, `dist/${path.replace('/', '.')}`)
}

/** commander is CommonJS, and an ES module has no `require` with which it could load Node's own modules. */
const commanderInside: Plugin = {
  name: 'commander-inside',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ kind, path }) =>
      kind === 'require-call' ? { path, namespace: 'required' } : undefined,
    )
    build.onResolve({ filter: /^require$/ }, ({ path }) => ({ path, namespace: 'required' }))
    build.onLoad({ filter: /^require$/, namespace: 'required' }, () => ({
      contents: "import { createRequire } from 'node:module'; export default createRequire(import.meta.url)",
    }))
    build.onLoad({ filter: /^node:/, namespace: 'required' }, ({ path }) => ({
      // It starts a process only for a command that is another program, and we have none.
      contents: path === 'node:child_process' ? '' : `module.exports = require('require').default('${path}')`,
    }))
  },
}

/** HDF5's filters. The CommonJS build loads these ES modules too, in place of copies of its own. */
const filters = Object.fromEntries(
  Object.keys(PLUGINS).map((name) => [
    `libH5Z${name}`,
    `node_modules/h5wasm-plugins/plugins/libH5Z${name}.so`,
  ]),
)

/** Leaves the modules that match out of a build, which then finds them in `folder`. */
function loadedFrom(folder: string, filter: RegExp): Plugin {
  return {
    name: 'loaded-from',
    setup(build) {
      build.onResolve({ filter }, ({ path }) => ({
        path: `${folder}/${basename(path, '.so')}.js`,
        external: true,
      }))
    },
  }
}

/** Node parses all that it loads, at every start. Names are kept, for stack traces. */
const compact: Options = {
  target: 'node20',
  removeNodeProtocol: false,
  minifySyntax: true,
  minifyWhitespace: true,
  esbuildOptions(options) {
    options.lineLimit = 200
  },
}

/**
 * esbuild makes a chunk for each set of entries that reach a module, so each lazy import cuts the code that is
 * always loaded into more files. Here each entry and lazy module imports all of that code, which keeps it in a few.
 */
const fewChunks: Plugin = {
  name: 'few-chunks',
  setup(build) {
    build.onResolve({ filter: /^\.\.?\/|^@ndfile\/|^packages\// }, async ({ kind, path, resolveDir }) => {
      const isEntry = kind === 'entry-point' && /(public-node|thread)\.ts$/.test(path)
      if (kind !== 'dynamic-import' && !isEntry) return undefined
      const found = await build.resolve(path, { kind: 'import-statement', resolveDir })
      return { path: relative('.', found.path), errors: found.errors, namespace: 'lazy' }
    })
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => {
      // Codecs and the scan of text also run in worker threads, which load no more than they need.
      const loaded = /codecs|thread\.ts$/.test(path) ? ['storage/codecs/registry', 'base/once'] : ['index']
      const imports = loaded.map((name) => `import './packages/formats/src/${name}';`).join('')
      return { contents: `${imports} export * from ${JSON.stringify(resolve(path))}`, resolveDir: '.' }
    })
  },
}

/** For a `require` that cannot load ES modules: Jest's, and Node's before 20.19. */
const commonJs: Options = {
  ...compact,
  entry: ['commonjs/library.ts'],
  format: 'cjs',
  silent: true,
  esbuildPlugins: [ownWasm, loadedFrom('../dist', /^\.\/hdf5-factory$|\.so$/)],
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
    ...compact,
    entry: {
      ...library,
      ...filters,
      cli: 'packages/cli/src/main.ts',
      'codec-thread': 'packages/formats/src/format/thread.ts',
      'convert-worker': 'packages/cli/src/batch/worker-main.ts',
    },
    // Types are checked apart, and every install from git would wait for it.
    dts: {
      entry: library,
      banner: '/// <reference lib="esnext.disposable" />',
      compilerOptions: { noCheck: true },
    },
    clean: ['!browser/**', '!viewer/**', '!library.cjs', '!hdf5-factory.js'],
    esbuildPlugins: [loadedFrom('.', /^\.\/hdf5-factory$/), fewChunks, ownWasm, commanderInside],
    onSuccess: copyFontAndLicences,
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
  // Apart, since it must keep its comments for bundlers.
  { ...common, entry: ['packages/formats/src/platform/node/hdf5-factory.ts'], target: 'node20' },
  ...viewerBuilds({ loader: common.loader, esbuildPlugins: [ownWasm] }),
])
