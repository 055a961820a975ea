// All that a build of ndfile reads from a file, as JSON that loses nothing. Records hold this form: only add to it.

export async function contentsOf(ndfile, path, options) {
  function plain(value) {
    if (value instanceof ndfile.NDArray)
      return { type: plain(value.type), shape: value.shape, values: plain(value.toArray()) }
    if (value instanceof Uint8Array) return Buffer.from(value).toString('hex')
    if (Object.is(value, -0)) return '-0'
    if (typeof value === 'bigint') return `${value}n`
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value)
    if (Array.isArray(value)) return value.map(plain)
    if (typeof value !== 'object' || value === null) return value
    const present = Object.entries(value).filter(([, item]) => item !== undefined)
    return Object.fromEntries(present.map(([name, item]) => [name, plain(item)]))
  }

  const nodes = []
  async function visit(node) {
    const { name, kind, shape, layout, attrs } = node
    const array = kind === 'array' ? plain(await node.read()) : {}
    nodes.push({ ...plain({ name, kind, shape, layout, attrs: Object.entries(attrs) }), ...array })
    for (const child of (await node.children?.()) ?? []) await visit(child)
  }

  let warnings = 0
  const file = await ndfile.open(path, { ...options, onWarning: () => warnings++ })
  await visit(file.root).finally(() => file.close())
  return { format: file.format, warnings, nodes }
}
