/**
 * Turns `import code from 'wasm:NAME'` into `assembly/NAME.ts`, compiled twice: to WebAssembly with SIMD, and
 * without it to JavaScript, for where WebAssembly is forbidden. `formats/src/base/wasm.ts` runs the result.
 */
import { createHash } from 'node:crypto'
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'

export const WASM_IMPORT = /^wasm:/

const SOURCES = 'packages/wasm/assembly'
const ZSTD = 'node_modules/@bokuweb/zstd-wasm/dist/web/zstd.wasm'
const CACHE = 'node_modules/.cache/ndfile-wasm'
// No heap and no imports: the caller lays out the memory, and a function reports a failure in its result.
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--initialMemory', '1']

async function compile(name: string, flags: readonly string[]): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc')
  let binary: Uint8Array | undefined
  const { error, stderr } = await main([join(SOURCES, `${name}.ts`), '-o', 'out.wasm', ...FLAGS, ...flags], {
    writeFile(_name, contents) {
      if (typeof contents !== 'string') binary = contents
    },
  })
  if (error || !binary) throw new Error(`${name}.ts does not compile:\n${stderr}`)
  return binary
}

async function asJavaScript(binary: Uint8Array): Promise<string> {
  const { default: binaryen } = await import('assemblyscript/binaryen')
  const module = binaryen.readBinary(binary)
  module.setFeatures(binaryen.Features.All)
  // The translation would round an address down to its type's alignment, so every access goes byte by byte.
  module.runPasses(['dealign', 'alignment-lowering'])
  // The optimiser would turn short copies into such accesses again.
  binaryen.setOptimizeLevel(0)
  // The text is a function, and then a line that calls it and a line for each export.
  const text = module.emitAsmjs()
  return `${text.slice(0, text.indexOf('var retasmFunc'))}\nreturn asmFunc({})`
}

async function build(name: string): Promise<string> {
  const binary = await compile(name, ['--enable', 'simd'])
  const script = await asJavaScript(await compile(name, ['--disable', 'nontrapping-f2i']))
  return `export default { base64: '${Buffer.from(binary).toString('base64')}', inJavaScript() {\n${script}\n} }`
}

/** Of a source, of those that it imports, and of what compiles them. */
async function fingerprint(name: string): Promise<string> {
  const hash = createHash('sha256')
  const paths = new Set([join(SOURCES, `${name}.ts`)])
  for (const path of paths) {
    const text = await readFile(path, 'utf8')
    hash.update(text)
    for (const [, imported] of text.matchAll(/from '(\..*)'/g))
      paths.add(join(dirname(path), `${imported}.ts`))
  }
  for (const path of ['packages/wasm/compile.ts', 'node_modules/assemblyscript/package.json'])
    hash.update(await readFile(path))
  return hash.digest('hex').slice(0, 16)
}

async function cached(name: string): Promise<string> {
  const path = join(CACHE, `${name}-${await fingerprint(name)}.js`)
  const known = await readFile(path, 'utf8').catch(() => undefined)
  if (known) return known
  const text = await build(name)
  await mkdir(CACHE, { recursive: true })
  await writeFile(`${path}.${process.pid}`, text)
  await rename(`${path}.${process.pid}`, path)
  return text
}

async function zstdModule(): Promise<string> {
  const base64 = await readFile(ZSTD, 'base64').catch((cause: unknown) => {
    const remedy = 'rm -rf node_modules && npx -y pnpm@10 install --ignore-scripts'
    throw new Error(`${ZSTD} is missing. Install the packages again: ${remedy}`, { cause })
  })
  return `export default '${base64}'`
}

let last: Promise<unknown> = Promise.resolve()

/** The text of the module for an import. The compiler has global state, so the requests take turns. */
export function wasmModule(specifier: string): Promise<string> {
  if (specifier === 'wasm:zstd') return zstdModule()
  const text = last.then(() => cached(specifier.replace(WASM_IMPORT, '')))
  last = text.catch(() => undefined)
  return text
}
