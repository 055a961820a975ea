import { describe, expect, test } from 'vitest'
import { commandsOf, exportsOf, jsonOutputOf } from '../../scripts/release/surface.mjs'
import { fixture, ROOT, readJson } from '../support/files'
import { commandBreaks } from './command-breaks'
import { RELEASES } from './releases'

const missing = (released, present = []) => released.filter((item) => !present.includes(item))

describe.each(RELEASES)('of release $version', ({ at, recorded }) => {
  test('each entry point exports its names', async () => {
    const present = await exportsOf(ROOT)
    for (const [entry, names] of Object.entries(recorded('exports')))
      expect(missing(names, present[entry]), entry).toEqual([])
  })

  test('each command takes its flags and arguments', () => {
    expect(commandBreaks(recorded('commands'), commandsOf(ROOT))).toEqual([])
  })

  const outputs = recorded('json-outputs').map((output) => [output.args.join(' '), output])
  test.each(outputs)('%s --json has its keys and status', (_, { args, status, keys }) => {
    const present = jsonOutputOf(ROOT, args, at('files'))
    expect([present.status, missing(keys, present.keys)]).toEqual([status, []])
  })
})

describe('the checker of commands', () => {
  const released = readJson(fixture('releases/0.1.0/commands.json'))
  function breaksAfter(change) {
    const { 'ndfile convert': command, ...others } = structuredClone(released)
    change(command)
    return commandBreaks(released, { ...others, 'ndfile convert': command })
  }

  test.each([
    ['--slice is gone', ({ flags }) => delete flags['--slice']],
    ['--force has lost -f', ({ flags }) => delete flags['--force'].short],
    ['--layout has lost F', ({ flags }) => flags['--layout'].choices.pop()],
    ['--to no longer takes any value', ({ flags }) => Object.assign(flags['--to'], { choices: ['npy'] })],
    [
      '--compress takes another number of values',
      ({ flags }) => Object.assign(flags['--compress'], { value: 'optional' }),
    ],
    ['--new is now required', ({ flags }) => Object.assign(flags, { '--new': { required: true } })],
    ['argument 1 takes another number of values', (command) => delete command.arguments[0].variadic],
    ['argument 1 is gone', (command) => command.arguments.pop()],
    ['argument 2 is now required', (command) => command.arguments.push({ required: true })],
  ])('finds that %s', (complaint, change) => {
    expect(breaksAfter(change)).toEqual([`ndfile convert: ${complaint}`])
  })

  test('finds that a command is gone', () => {
    expect(commandBreaks(released, { ...released, 'ndfile plot': undefined })).toEqual([
      'ndfile plot is gone',
    ])
  })

  test('lets additions pass', () => {
    const add = ({ flags }) => {
      flags['--new'] = { value: 'required' }
      flags['--slice'].short = '-s'
      flags['--layout'].choices.push('K')
      delete flags['--decimal'].choices
    }
    expect(breaksAfter(add)).toEqual([])
  })
})
