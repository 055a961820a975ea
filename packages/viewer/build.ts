/**
 * The page must also work from a folder, where a browser loads neither modules nor workers. So both halves are
 * plain scripts, and the worker's is a function, from whose text the page starts it.
 */
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { Options } from 'tsup'

type Plugin = NonNullable<Options['esbuildPlugins']>[number]

const OUT = 'dist/viewer'
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/

async function licenceOf(folder: string): Promise<string> {
  const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, 'utf8'))
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|copying)/i.test(file))
  const texts = await Promise.all(files.map((file) => readFile(`${folder}/${file}`, 'utf8')))
  return [`== ${name} ${version} (${license})`, ...texts].join('\n\n')
}

/** Puts the licences of the packages in a script beside it. */
function licences(script: string): Plugin {
  return {
    name: 'licences',
    setup(build) {
      build.initialOptions.metafile = true
      build.onEnd(async ({ metafile }) => {
        const folders = Object.keys(metafile?.inputs ?? {}).flatMap(
          (path) => PACKAGE_FOLDER.exec(path)?.[0] ?? [],
        )
        const texts = await Promise.all([...new Set(folders)].sort().map(licenceOf))
        await mkdir(OUT, { recursive: true })
        await writeFile(`${OUT}/${script}.LICENSES.txt`, texts.join('\n\n'))
      })
    },
  }
}

const withoutHdf5: Plugin = {
  name: 'without-hdf5',
  setup(build) {
    build.onResolve({ filter: /^h5wasm$|\.so$/ }, () => ({
      path: resolve('packages/viewer/src/worker/no-hdf5.ts'),
    }))
  },
}

/** `library` has what it takes to bundle the formats. */
export function viewerBuilds(library: Pick<Options, 'loader' | 'esbuildPlugins'>): Options[] {
  const script = (name: string, entry: string, plugins: Plugin[] = []): Options => ({
    entry: { [name]: `packages/viewer/src/${entry}` },
    outDir: OUT,
    outExtension: () => ({ js: '.js' }),
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    tsconfig: 'packages/viewer/tsconfig.json',
    publicDir: 'packages/viewer/public',
    env: { NODE_ENV: 'production' },
    minify: true,
    silent: true,
    esbuildPlugins: [...plugins, licences(name)],
  })
  const worker = (name: string, plugins: Plugin[]): Options => ({
    ...script(name, 'worker/main.ts', [...plugins, ...(library.esbuildPlugins ?? [])]),
    loader: library.loader,
    define: { 'import.meta.url': 'self.location.href' },
    banner: { js: 'function readerScript(){' },
    footer: { js: '}' },
  })
  return [script('page', 'page/main.tsx'), worker('worker', [withoutHdf5]), worker('worker-hdf5', [])]
}
