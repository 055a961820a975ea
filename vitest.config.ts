import { fileURLToPath } from 'node:url'
import { defineConfig, type Plugin } from 'vitest/config'
import { WASM_IMPORT, wasmModule } from './packages/wasm/compile'
import { compilerOptions } from './tsconfig.base.json'

const alias = Object.entries(compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(path, import.meta.url)),
}))

/** As the build does for HDF5's filter plugins. */
const binaryModules: Plugin = {
  name: 'binary-modules',
  enforce: 'pre',
  load: (id) =>
    id.endsWith('.so')
      ? `import { readFileSync } from 'node:fs'; export default readFileSync(${JSON.stringify(id)})`
      : undefined,
}

const ownWasm: Plugin = {
  name: 'own-wasm',
  enforce: 'pre',
  resolveId: (id) => (WASM_IMPORT.test(id) ? `\0${id}` : undefined),
  load: (id) => (WASM_IMPORT.test(id.slice(1)) ? wasmModule(id.slice(1)) : undefined),
}

export default defineConfig({
  resolve: { alias },
  plugins: [binaryModules, ownWasm],
  test: {
    expect: { requireAssertions: true },
    testTimeout: 60_000,
    server: { deps: { inline: [/\.so$/] } },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['packages/*/test/**/*.test.ts', 'test/promises/*.test.ts'],
          globalSetup: 'test/support/build.ts',
          typecheck: {
            enabled: true,
            include: ['packages/*/test/**/*.test-d.ts'],
            tsconfig: 'test/tsconfig.json',
          },
        },
      },
      {
        extends: true,
        test: {
          name: 'interop',
          include: ['test/interop/*.test.ts'],
          globalSetup: 'test/support/build.ts',
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/browser/*.test.ts'],
          globalSetup: 'test/support/build.ts',
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
})
