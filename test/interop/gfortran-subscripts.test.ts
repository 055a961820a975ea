/** Set FORTRAN_CASES for a longer run. */
import { readFileSync, writeFileSync } from 'node:fs'
import { array, encode, load } from 'ndfile'
import { expect, test } from 'vitest'
import { listener, quiet, scratchFolder } from '../support/files'
import { randomCase } from '../support/fortran-programs'
import { tool } from '../support/reference'

const BATCH = 200
const batches = Array.from(
  { length: Math.ceil(Number(process.env.FORTRAN_CASES ?? BATCH) / BATCH) },
  (_, i) => i * BATCH,
)

const chunked = (items, length) =>
  Array.from({ length: items.length / length }, (_, i) => items.slice(i * length, (i + 1) * length))
const squeezed = (shape) => shape.filter((length) => length !== 1)

/** The column-major elements that gfortran printed. */
const elementsOf = (numbers, form) =>
  form === 'record' ? chunked(numbers, 13).map(([id, ...m]) => ({ id, m: chunked(m, 4) })) : numbers

/** The elements that a read has set, which were 0 before it, and the shape that they span. */
function touched(elements, shape) {
  const kept = [...elements.keys()].filter((i) => (elements[i].id ?? elements[i]) !== 0)
  const strides = shape.map((_, axis) => shape.slice(0, axis).reduce((a, b) => a * b, 1))
  const spanned = shape.map(
    (length, axis) => new Set(kept.map((i) => Math.floor(i / strides[axis]) % length)).size,
  )
  return { shape: squeezed(spanned), elements: kept.map((i) => elements[i]) }
}

function toArray({ shape, elements }, form) {
  const flat = form === 'record' ? array(elements, { dtype: 'id:i2,m:(3,4)f8' }) : array(elements)
  return flat.reshape(shape.toReversed()).T
}

const plain = (read) => ({
  shape: squeezed(read.shape),
  elements: JSON.parse(
    JSON.stringify([read.T.toArray()].flat(9), (_, value) =>
      typeof value === 'bigint' ? Number(value) : value,
    ),
  ),
})

test.each(batches)(
  'random programs from seed %i are read and written as gfortran does',
  { timeout: 300_000 },
  async (first) => {
    const at = scratchFolder()
    const cases = Array.from({ length: BATCH }, (_, i) => randomCase(first + i))
    const program = [
      ...cases.map(({ subroutine }) => subroutine),
      ...cases.map(({ seed }) => `call case${seed}`),
      'end',
    ]
    writeFileSync(at('cases.f90'), program.join('\n'))
    // With its optimiser, gfortran turns implied loops into sections; without, it runs them as written.
    tool('gfortran', ['-O0', '-ffree-line-length-none', at('cases.f90'), '-o', at('cases')])
    const lines = tool(at('cases'), [], 'gfortran', { cwd: at() })
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/ +/))
    const printed = new Map(lines.map((words) => [words.slice(0, 3).join(' '), words.slice(3).map(Number)]))

    for (const { seed, form, names, shape, vectors, spec } of cases) {
      const [path, about] = [at(`${seed}.dat`), `seed ${seed}:\n${spec}\n`]
      const held = (stage, name) => elementsOf(printed.get(`${seed} ${stage} ${name}`), form)
      const named = (error) => Promise.reject(new Error(`${about}${error.stack}`))
      const { warnings, onWarning } = listener()
      const read = await load(path, { spec, onWarning }).catch(named)
      for (const name of names)
        expect(plain(read[name].m ?? read[name]), about).toEqual(touched(held('read', name), shape))
      expect(
        warnings.filter((warning) => !warning.includes('uneven gaps')),
        about,
      ).toEqual([])

      const inPart = (name) => touched(held('read', name), shape)
      const whole = (name) => ({ shape, elements: held('written', name) })
      for (const given of [inPart, whole]) {
        const arrays = names.map((name) => [name, toArray(given(name), form)])
        const values = Object.fromEntries(arrays.map(([name, m]) => [name, form === 'component' ? { m } : m]))
        const bytes = await encode({ ...vectors, ...values }, { format: 'fortran', spec, ...quiet }).catch(
          named,
        )
        expect(Buffer.from(bytes).equals(readFileSync(path)), `${about}given ${given.name}`).toBe(true)
      }
    }
  },
)
