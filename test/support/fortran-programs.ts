/** Random Fortran subroutines that write an array through subscripts, read it back, and print what they then hold. */

function randomFrom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1)
  const between = (least: number, most: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return least + Math.floor((state / 2 ** 32) * (most - least + 1))
  }
  const pick = (items) => items[between(0, items.length - 1)]
  const shuffled = (items) =>
    items
      .map((item) => [between(0, 2 ** 20), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item)
  return { between, pick, shuffled }
}

/** Chooses a subscript for one axis, and notes the loops and the vectors that it needs. */
function subscriptFor({ lower, length }, k, mayHaveRank, random, { loops, vectors }) {
  const { between, pick, shuffled } = random
  const upper = lower + length - 1
  const first = between(lower, upper - 1)
  const [last, step] = [between(first + 1, upper), pick([1, 1, 2, 3])]
  const loop = (variable, from, to, by = 1, extra = {}) => {
    loops.push({ variable, limits: pick([`${from}, ${to}, ${by}`, `${to}, ${from}, ${-by}`]), ...extra })
    return variable
  }
  const vector = () => {
    const values = shuffled(Array.from({ length }, (_, i) => lower + i)).slice(0, between(2, length))
    vectors.push({ name: `ix${k}`, values, isInFile: pick([true, true, false]) })
    return `ix${k}`
  }
  const [i, j, half] = [`i${k}`, `j${k}`, length >> 1]
  const indices = [
    () => `${first}`,
    () => loop(i, lower, upper),
    () => loop(i, first, last, step),
    () => `${upper + 1} - ${loop(i, 1, length)}`,
    () => `2 * ${loop(i, 1, half)} + (${lower - 1})`,
    () => `modulo(${loop(i, 1, length)} + (${first}), ${length}) + (${lower})`,
    () => `${vector()}(${loop(i, 1, `size(ix${k})`)})`,
    () => `${lower} + ${loop(i, 0, 1)} + (${loop(j, 1, half)} - 1) * 2`,
    () => loop(i, lower, upper, 1, { before: `if (${i} == ${first}) cycle` }),
    () => {
      loop(i, 1, length, 1, { start: `n${k} = ${upper + 1}`, before: `n${k} = n${k} - 1` })
      return `n${k}`
    },
  ]
  const sections = [
    () => ':',
    () => `${first}:${last}:${step}`,
    () => `${last}:${first}:${-step}`,
    () => pick([`:${last}`, `${first}:`, `::${step}`]),
    () => vector(),
    () => `${vector()}(2:1:-1)`,
    () => `[${last}, ${first}]`,
    () => `${lower} + 2 * ${loop(i, 0, half - 1)}:${lower + 1} + 2 * ${i}`,
    () => {
      loop(i, 1, 2, 1, { start: `n${k} = ${lower}`, before: `n${k} = n${k} + ${i}` })
      return `n${k} - ${i}:n${k} - 1`
    },
  ]
  return pick(mayHaveRank ? [...indices, ...sections] : indices)()
}

const MEMBER = [
  { lower: 0, length: 3 },
  { lower: -1, length: 4 },
]

/**
 * `form` is `plain` for an array of numbers, `component` for a member of a derived type, and `record` for that
 * type whole. The subroutine prints a line for each variable as it was written, and one as it was read.
 */
export function randomCase(seed: number) {
  const random = randomFrom(seed)
  const { between, pick, shuffled } = random
  const form = pick(['plain', 'plain', 'plain', 'component', 'record'])
  const own = Array.from({ length: between(1, form === 'plain' ? 3 : 2) }, () => ({
    lower: between(-2, 2),
    length: between(3, 5),
  }))
  const axes = form === 'component' ? [...MEMBER, ...own] : own
  const [needs, rankInMember] = [{ loops: [], vectors: [] }, pick([true, false])]
  const subscripts = axes.map((axis, k) =>
    subscriptFor(axis, k, form !== 'component' || k < 2 === rankInMember, random, needs),
  )
  const names = pick([['a'], ['a'], ['a', 'b']])
  const designator = (name) =>
    form === 'component'
      ? `${name}(${subscripts.slice(2)})%m(${subscripts.slice(0, 2)})`
      : `${name}(${subscripts})`

  let list = names.map(designator).join(', ')
  const statements = []
  for (const loop of shuffled(needs.loops)) {
    if (loop.before || between(0, 3) === 0) statements.push(loop)
    else list = `(${list}, ${loop.variable} = ${loop.limits})`
  }
  const inFile = needs.vectors.filter(({ isInFile }) => isInFile)
  const transfers = (verb) => [
    ...inFile.map(
      ({ name, values }) => `${verb}(1) ${seed % 2 ? name : `(${name}(k), k = ${values.length}, 1, -1)`}`,
    ),
    ...statements.flatMap(({ variable, limits, start = '', before = '' }) => [
      start,
      `do ${variable} = ${limits}`,
      before,
    ]),
    `${verb}(1) ${list}`,
    ...statements.map(() => 'end do'),
  ]

  const type = pick(['integer(4)', 'integer(8)', 'real(4)', 'real(8)'])
  const bounds = (of) => of.map(({ lower, length }) => `${lower}:${lower + length - 1}`).join(', ')
  const declarations = [
    ...['type cell', 'integer(2) :: id', `${type} :: m(${bounds(MEMBER)})`, 'end type'],
    ...names.map((name) => `${form === 'plain' ? type : 'type(cell)'} :: ${name}(${bounds(own)})`),
    ...needs.vectors.map(({ name, values, isInFile }) =>
      isInFile
        ? `integer :: ${name}(${values.length})`
        : `integer, parameter :: ${name}(${values.length}) = (/ ${values} /)`,
    ),
  ]
  const eachElement = (name, work) => [
    ...own.map(({ lower, length }, k) => `do l${k} = ${lower}, ${lower + length - 1}`).reverse(),
    ...work(`${name}(${own.map((_, k) => `l${k}`)})`),
    ...own.map(() => 'end do'),
  ]
  const fill = (value) =>
    names.flatMap((name) =>
      eachElement(name, (element) => [
        'm = m + 1',
        ...(form === 'plain'
          ? [`${element} = ${value} * m`]
          : [
              `${element}%id = ${value} * m`,
              `${element}%m = ${value} * reshape([(100 * m + k, k = 1, 12)], [3, 4])`,
            ]),
      ]),
    )
  const printed = (element) => ({ plain: element, component: `${element}%m`, record: `${element}%id` })[form]
  const rows = (element) => (form === 'record' ? `, (int(${element}%m(k, :)), k = 0, 2)` : '')
  const print = (stage) =>
    names.flatMap((name) => [
      `write(*, '(a)', advance='no') '${seed} ${stage} ${name}'`,
      ...eachElement(name, (element) => [
        `write(*, '(*(1x, i0))', advance='no') int(${printed(element)})${rows(element)}`,
      ]),
      'print *',
    ])
  const subroutine = [
    `subroutine case${seed}`,
    ...declarations,
    'm = 0',
    ...inFile.map(({ name, values }) => `${name} = [${values}]`),
    ...[...fill(1), ...print('written')],
    `open(1, file='${seed}.dat', form='unformatted')`,
    ...[...transfers('write'), 'rewind(1)', ...fill(0), ...transfers('read'), 'close(1)', ...print('read')],
    'end subroutine',
  ].join('\n')
  return {
    seed,
    form,
    names,
    subroutine,
    shape: axes.map(({ length }) => length),
    vectors: Object.fromEntries(inFile.map(({ name, values }) => [name, values])),
    spec: [...declarations, ...transfers(pick(['read', 'write']))].join('\n'),
  }
}
