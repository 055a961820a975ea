import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { fixture, ROOT, readJson, scratchFolder } from '../support/files'
import { RELEASES } from './releases'
import { typeBreaks } from './type-breaks'

const { options } = ts.convertCompilerOptionsFromJson(
  readJson(join(ROOT, 'tsconfig.base.json')).compilerOptions,
  ROOT,
)

/** What each second file breaks of the first. One program holds them all, so that they share the built-in types. */
function breaksBetween(pairs: string[][]) {
  const program = ts.createProgram(pairs.flat(), { ...options, baseUrl: ROOT })
  const checker = program.getTypeChecker()
  const moduleAt = (path) => checker.getSymbolAtLocation(program.getSourceFile(path))
  return pairs.map(([old, now]) => typeBreaks(checker, moduleAt(old), moduleAt(now)))
}

test.each(RELEASES)('the declarations of $version still hold', { timeout: 180_000 }, ({ at }) => {
  const sourceOf = (entry) => join(ROOT, options.paths[entry][0])
  const breaks = breaksBetween([
    [at('declarations/index.d.ts'), sourceOf('ndfile')],
    [at('declarations/core.d.ts'), sourceOf('ndfile/core')],
  ])
  expect(breaks.flat()).toEqual([])
})

/** Text of the first release, what replaces it, and the complaint that must follow, if any. */
const MUTATIONS: [string | RegExp, string, RegExp?][] = [
  [' loadSparse,', '', /^loadSparse is gone/],
  [' type Card,', '', /^Card is gone/],
  [' bits_getBig as getBig,', '', /^bits.getBig is gone/],
  ['skipRows?: number;', '', /skipRows is gone/],
  ['skipRows?: number;', 'skipRows?: string;', /skipRows has lost number/],
  ['skipRows?: number;', 'skipRows: number;', /skipRows has lost undefined/],
  ['bins?: number;', 'bins?: number; axis: number;', /axis is now required/],
  [' | "mat73"', '', /has lost "mat73"/],
  [' | "truncated"', '', /has lost "truncated"/],
  ['2 | 4 | 8;', '4 | 8;', /arker has lost 2/],
  ['string | URL | Blob', 'string | URL', /has lost Blob/],
  ['get nnz(): number;', '', /nnz is gone/],
  ['field(name: string): NDArray;', '', /field is gone/],
  ['field(name: string)', 'private field(name: string)', /field is gone/],
  ['    attrs: Attributes;', 'readonly attrs: Attributes;', /attrs is now read-only/],
  ['readonly compared: number', 'readonly compared?: number', /compared may now be undefined/],
  ['readonly compared: number', 'readonly compared: bigint', /compared was number/],
  ['readonly distance: number;', '', /differences|Difference/],
  ['name?: string): Promise<Variable>', 'name: string): Promise<Variable>', /variable\(#1\) is now required/],
  ['Promise<Variable>', 'Promise<Variable | Group>', /may now be Group/],
  ['skip(records?: number)', 'skip()', /skip\(#1\) is gone/],
  ['toBytes(): Uint8Array', 'toBytes(): Int8Array', /toBytes\(\) was Uint8Array/],
  ['interface Appender extends AsyncDisposable', 'interface Appender', /asyncDispose.* is gone/],
  ['total: number;', '', /total is gone/],
  [/declare function array<Data.*/, '', /^array has lost the overload/],
  [/declare function fromNdarray\(.*/, '', /^fromNdarray/],
  ['readonly f4: "float32"', 'readonly f4: "float64"', /float32/],
  ['extends Array<Item>', 'extends ReadonlyArray<Item>', /push is gone/],
  ['columns: number', 'columns: bigint', /shape was number/],
  ['] ? "int64"', '] ? "uint64"', /^array has lost/],
  ['float16: [', 'half: [', /float16 is gone|was /],

  [' | "mat73"', '$& | "zarr"'],
  [' | "truncated"', '$& | "busy"'],
  ['bins?: number;', 'bins?: number | string; axis?: number;'],
  ['readonly compared: number;', 'readonly compared: number; readonly skipped: number;'],
  ['Code extends keyof', 'Code extends "g" ? "float64" : $&'],
  ['total: number;', 'total: number; rate: number;'],
  ['field(name: string): NDArray;', 'field(name: string, copy?: boolean): NDArray; flat(): NDArray;'],
  ['readString(): Promise<string>;', 'readString(n: number): Promise<string[]>; $&'],
  ['(message: string) => void', '(message: string, code: string) => void'],
  ['export { type AppendOptions,', 'export declare function more(): void; $&'],
  [/#private;/g, 'private cache;'],
  [/\b(StridedArray|CommonOptions|Shape|Mismatch|DTypeOf)\b/g, 'Renamed$1'],
]

test('the checker finds each break, and lets additions and private changes pass', {
  timeout: 180_000,
}, () => {
  const [released, at] = [fixture('releases/0.1.0/declarations'), scratchFolder()]
  symlinkSync(join(ROOT, 'node_modules'), at('node_modules'), 'junction')
  const texts = readdirSync(released).map((name) => [name, readFileSync(join(released, name), 'utf8')])
  const pairs = MUTATIONS.map(([from, to], i) => {
    expect(
      texts.some(([, text]) => text.replace(from, to) !== text),
      `${from} is there to replace`,
    ).toBe(true)
    mkdirSync(at(`${i}`))
    for (const [name, text] of texts) writeFileSync(at(`${i}/${name}`), text.replace(from, to))
    return [join(released, 'index.d.ts'), at(`${i}/index.d.ts`)]
  })
  for (const [i, breaks] of breaksBetween(pairs).entries()) {
    const [from, to, complaint] = MUTATIONS[i]
    expect
      .soft(breaks, `${from} → ${to}`)
      .toEqual(complaint ? expect.arrayContaining([expect.stringMatching(complaint)]) : [])
  }
})
