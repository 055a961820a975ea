// Loaded ahead of any build's cli.js, with `node --import`: prints its commands instead of running one.
import { EventEmitter } from 'node:events'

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

async function print() {
  console.log(JSON.stringify(Object.fromEntries(describe(this))))
}

// commander may be inside the bundle. A command is an emitter, and shows itself when it listens for its first flag.
const { on } = EventEmitter.prototype
EventEmitter.prototype.on = function (...args) {
  if (this.parseAsync) this.parseAsync = print
  return on.apply(this, args)
}
