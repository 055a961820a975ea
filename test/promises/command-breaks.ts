/** Names each way in which a command line that a release accepted could now be refused, or mean something else. */
export function commandBreaks(released, present): string[] {
  return Object.entries(released).flatMap(([name, old]) =>
    present[name] ? [...breaksOf(old, present[name])].map((text) => `${name}: ${text}`) : `${name} is gone`,
  )
}

function* breaksOf(old, now) {
  const slotsOf = (command) => ({
    ...Object.fromEntries(command.arguments.map((argument, i) => [`argument ${i + 1}`, argument])),
    ...command.flags,
  })
  const [were, are] = [slotsOf(old), slotsOf(now)]
  for (const [name, is] of Object.entries(are)) {
    if (is.required && !were[name]?.required) yield `${name} is now required`
  }
  for (const [name, was] of Object.entries(were)) {
    if (are[name]) for (const text of changes(was, are[name], name.startsWith('-'))) yield `${name} ${text}`
    else yield `${name} is gone`
  }
}

function* changes(was, is, isFlag) {
  if (was.short && was.short !== is.short) yield `has lost ${was.short}`
  // A flag that takes more words than it did would swallow a file's name.
  const arity = was.variadic ? !is.variadic : is.variadic && isFlag
  if (was.value !== is.value || arity) yield 'takes another number of values'
  if ('default' in was && JSON.stringify(was.default) !== JSON.stringify(is.default))
    yield 'has another default'
  if (!is.choices) return
  if (!was.choices) yield 'no longer takes any value'
  for (const choice of was.choices ?? []) if (!is.choices.includes(choice)) yield `has lost ${choice}`
}
