// What a user's program does, for every host that the package is tried in. It returns what it found.
const FILTERS = ['gzip', 'bzip2', 'zstandard', 'lz4', 'blosc', 'bitshuffle']

async function workout({ array, appendRows, loadArray, memmap, NDArray, NdfileError, save }, core) {
  const outcome = (work) =>
    work().catch((error) => (error instanceof NdfileError ? error.code : Promise.reject(error)))
  const x = core.array([[1, 2]], { dtype: 'int16' })

  async function saved(path, options) {
    await save(path, path.endsWith('.npy') ? x : { x }, options)
    const loaded = await loadArray(path)
    return loaded instanceof NDArray && loaded.data instanceof Int16Array && loaded.toArray()
  }

  async function appended(path, options) {
    for (const row of [x, array([[3, 4]], { dtype: 'int16' })]) await appendRows(path, row, options)
    return (await loadArray(path)).toArray()
  }

  /** Shuffled, and large enough to call for threads. */
  async function large() {
    const data = new Int32Array(3 * 2 ** 20).map((_, i) => i >> 4)
    await save('large.h5', { x: array(data) }, { compress: true, chunks: [4096] })
    return Buffer.from(data.buffer).equals(Buffer.from((await loadArray('large.h5')).data.buffer))
  }

  async function filtered() {
    const corners = []
    for (const name of FILTERS) corners.push((await loadArray('filters.h5', { name })).get(15, 15))
    return corners
  }

  async function mapped() {
    const map = await memmap('map.npy', { mode: 'w+', dtype: 'int32', shape: [2] })
    await map.write(':', [5, 6])
    const direct = await outcome(async () => map.array.toArray())
    await map.close()
    return { direct, stored: (await loadArray('map.npy')).toArray() }
  }

  return {
    saved: [await saved('x.npy'), await saved('x.mat', { compress: true }), await saved('x.h5')],
    appended: [await appended('rows.npy'), await appended('rows.h5', { name: 'rows' })],
    large: await large(),
    filtered: await filtered(),
    mapped: await mapped(),
    missing: await outcome(() => loadArray('missing.npy')),
  }
}

module.exports = workout
