// Runs in the page. Errors are passed out as plain objects.
import * as ndfile from 'ndfile'
import { CountingBlob } from '../support/counting'
import { describeArray } from '../support/exact'

const quiet = { onWarning() {} }

async function describe(input, options) {
  const file = await ndfile.open(input, { ...quiet, ...options })
  const variables = Object.create(null)
  for (const variable of await file.list())
    variables[variable.name] =
      variable.kind === 'array' ? describeArray(await variable.read()) : { dtype: 'unsupported' }
  await file.close()
  return variables
}

const INPUTS = {
  url: (url) => url,
  file: async (url) => new File([await (await fetch(url)).blob()], url),
  bytes: async (url) => (await fetch(url)).arrayBuffer(),
}

const plainError = ({ name, code, message }) => ({ name, code, message })

Object.assign(globalThis, {
  read: async ([url, kind, options]) =>
    JSON.stringify(await describe(await INPUTS[kind](url), options).catch(plainError)),
  write: async (options) =>
    Array.from(
      await ndfile.encode(
        ndfile.array([
          [1.5, 2, 3],
          [4, 5, 6],
        ]),
        { ...quiet, ...options },
      ),
    ),
  async readFrame(format) {
    const x = ndfile.array(
      new Uint16Array(60 * 2 ** 18).map((_, i) => i >> 18),
      { shape: [60, 2 ** 18] },
    )
    const [whole, slice] = format === 'hdf5' ? [x, '41'] : [x.transpose(1, 0), ':, 41']
    const blob = new CountingBlob([await ndfile.encode({ x: whole }, { format, compress: false })])
    const { data } = await ndfile.loadArray(blob, { slice })
    return { values: [...new Set(data)], bytesRead: blob.bytesRead }
  },
  save: () => ndfile.save('x.npy', [1]).catch(plainError),
})

try {
  ndfile.toNdarray(ndfile.array([1]))
} catch (error) {
  globalThis.evalRefusal = error.name
}
