import { readdirSync } from 'node:fs'
import { inferSchema, prepareInput, Scope, schemaSource, schemaValue } from '@ndfile/formats'
import { array, encode, load } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { compilerMessages } from '../../../test/support/compile'
import { casesIn, FORMAT_FOLDERS, fixture, quiet } from '../../../test/support/files'

/** What `info --schema` prints, without a process for each file. */
const printed = (input, options = {}) =>
  Scope.run(quiet, async (scope) => {
    const { root } = await prepareInput(input, { ...options, skipUnsupported: true }, scope, {
      asStored: true,
    })
    return schemaSource(schemaValue(await inferSchema(root, scope)))
  })

const evaluated = (source) => new Function(`return ${source}`)()
const calling = (schema, rest = '') =>
  `import { load } from 'ndfile'\nconst run = await load('f', { schema: ${schema} })\n${rest}`

test('info --schema prints a schema to paste', () => {
  const source = `{
  t: 'float64(*)',
  signal: 'float32(*,3)',
  meta: {
    gain: 'number',
    operator_note: 'string',
    channels: ['string'],
  },
}
`
  const args = ['info', fixture('examples/run.mat'), '--schema']
  expect(ndfile(args).stdout).toBe(source)
  expect(JSON.parse(ndfile([...args, '--json']).stdout).schema).toEqual(evaluated(source))
})

test('the items of a list share a schema where they can', async () => {
  const blank = array([], { shape: [0, 0] })
  const events = [
    { t: blank, x: 1 },
    { t: 2, x: [1, 2] },
  ]
  expect(evaluated(await printed(await encode({ events, mixed: [1, 'a'] }, { format: 'mat5' })))).toEqual({
    events: [{ 't?': 'number', x: 'float64(*)' }],
    mixed: { 0: 'number', 1: 'string' },
  })
})

test('the schema of every fixture loads it, and compiles', { timeout: 180_000 }, async () => {
  const names = ['__proto__', 'why?', `it's "so"\\`, 'a\u2028\u001b[0m', '007', 'length']
  const odd = await encode(new Map(names.map((name) => [name, 1])), { format: 'npz' })
  expect(Object.keys(await load(odd, { schema: evaluated(await printed(odd)) }))).toEqual(names)

  const cases = [
    ...FORMAT_FOLDERS.flatMap((folder) => casesIn(fixture(folder))),
    ...['objects', 'netcdf4', 'exchange', 'scipy-sparse'].flatMap((folder) =>
      readdirSync(fixture(folder))
        .filter((name) => !name.endsWith('.json'))
        .map((name) => ({ name, path: fixture(folder, name) })),
    ),
  ]
  const sources = new Set([await printed(odd)])
  for (const { name, path, options } of cases) {
    const source = await printed(path, options)
    const failure = await load(path, { ...options, ...quiet, schema: evaluated(source) }).then(
      () => '',
      String,
    )
    expect.soft(failure, name).toBe('')
    sources.add(source)
  }
  expect(compilerMessages([...sources].map((source) => calling(source))).flat()).toEqual([])
})

test("the compiler's messages are short, and name the mistake", () => {
  const mistakes = [
    [
      calling(`{ a: { b: 'flaot32' } }`),
      /'"flaot32"' is not assignable to type 'Schema.*Did you mean '"float32"'/,
    ],
    [calling(`{ a: 'float32[]' }`), /'"float32\[\]"' is not assignable to type 'Schema/],
    [calling(`{ a: Number }`), /'NumberConstructor' is not assignable to type 'Schema/],
    [
      calling(`{ meta: { gain: 'number' } }`, 'run.meta.gian'),
      /'gian' does not exist on type '{ gain: number; }'/,
    ],
    [calling(`{ 'n?': 'number' }`, 'run.n * 2'), /'run.n' is possibly 'undefined'/],
  ]
  for (const [i, messages] of compilerMessages(mistakes.map(([program]) => program)).entries()) {
    expect.soft(messages).toEqual([expect.stringMatching(mistakes[i][1])])
    expect.soft(messages[0].split('\n').length).toBeLessThan(10)
  }
})
