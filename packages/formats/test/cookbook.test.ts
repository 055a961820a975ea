import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { castsIn, compilerMessages, toJavaScript } from '../../../test/support/compile'
import { fixture, ROOT, scratchFolder } from '../../../test/support/files'

const pages = ['README.md', 'docs/cookbook.md', 'docs/schemas.md'].map((name) => ({
  name,
  text: readFileSync(join(ROOT, name), 'utf8'),
}))

/** Each program, with the block of text below it. One without such a block prints nothing. */
const examples = pages.flatMap(({ name, text }) =>
  text.split(/^## /m).flatMap((section) =>
    Array.from(
      section.matchAll(/```ts\n(.*?)```(?:\s*```text\n(.*?)```)?/gs),
      ([, program, output = '']) => ({
        title: `${name}: ${section.split('\n')[0]}`,
        program,
        output,
      }),
    ),
  ),
)

test('every example is strict TypeScript, with no cast', () => {
  for (const { name, text } of pages) expect(text, name).not.toMatch(/```(js|javascript|typescript)\n/)
  const messages = compilerMessages(examples.map(({ program }) => program))
  for (const [i, { title, program }] of examples.entries())
    expect.soft([...messages[i], ...castsIn(program)], title).toEqual([])
  expect(castsIn('const a = [1] as const, b: any = a as unknown, c = b!')).toEqual([
    'any',
    'a as unknown',
    'b!',
  ])
})

test.each(examples)('$title', ({ program, output }) => {
  const at = scratchFolder()
  for (const folder of ['cookbook', 'examples']) cpSync(fixture(folder), at(), { recursive: true })
  mkdirSync(at('node_modules'))
  symlinkSync(ROOT, at('node_modules/ndfile'))
  symlinkSync(join(ROOT, 'node_modules/ndarray-ops'), at('node_modules/ndarray-ops'))
  writeFileSync(at('recipe.mjs'), toJavaScript(program))
  expect(execFileSync(process.execPath, ['recipe.mjs'], { cwd: at(), encoding: 'utf8' })).toBe(output)
})
