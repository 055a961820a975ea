// Loaded ahead of any build's cli.js, with `node --import`: prints its commands instead of running one.
import { createRequire } from 'node:module'

const { Command } = createRequire(process.argv[1])('commander')

const describeArgument = ({ required, variadic, argChoices }) => ({ required, variadic, choices: argChoices })

const describeFlag = (flag) => ({
  short: flag.short,
  value: flag.required ? 'required' : flag.optional ? 'optional' : undefined,
  variadic: flag.variadic || undefined,
  required: flag.mandatory || undefined,
  choices: flag.argChoices,
  default: flag.defaultValue,
})

function* describe(command, prefix = '') {
  const flags = Object.fromEntries(
    command.options.map((flag) => [flag.long ?? flag.short, describeFlag(flag)]),
  )
  for (const name of [command.name(), ...command.aliases()]) {
    yield [prefix + name, { arguments: command.registeredArguments.map(describeArgument), flags }]
    for (const subcommand of command.commands) yield* describe(subcommand, `${prefix}${name} `)
  }
}

Command.prototype.parseAsync = async function () {
  console.log(JSON.stringify(Object.fromEntries(describe(this))))
}
