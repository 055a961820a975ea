/**
 * Makes one append to copies of a file, again and again, with each of its changes to the disk going wrong in turn.
 * Takes `{ file, folder, method, value, options }` as JSON, and prints the copies with what became of each.
 */
import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'

const { file, folder, method, value, options } = JSON.parse(process.argv[2])
const CALLS = 'write writeSync fsync fsyncSync ftruncateSync renameSync fchmodSync fchownSync'.split(' ')
const real = { ...fs }
let interfere

for (const name of CALLS) {
  const replacement = (...args) => {
    const error = interfere?.(name, args)
    if (!error) return real[name](...args)
    if (name.endsWith('Sync')) throw error
    process.nextTick(args.at(-1), error)
  }
  // The symbol on fs.write tells `promisify` the names of its results.
  for (const key of Object.getOwnPropertySymbols(real[name])) replacement[key] = real[name][key]
  fs[name] = replacement
}

const ndfile = await import('../../dist/index.js')
const copies = []
const newPath = () => {
  const path = join(folder, String(copies.length), basename(file))
  fs.mkdirSync(dirname(path), { recursive: true })
  return path
}

/** Gives the count of calls. */
async function attempt(kind, fault) {
  const copy = { kind, path: newPath() }
  copies.push(copy)
  fs.copyFileSync(file, copy.path)
  let calls = 0
  interfere = (name, args) => fault(calls++, name, args, copy.path)
  await ndfile[method](copy.path, value, { ...options, onWarning() {} }).catch((error) => {
    copy.error = `${error.name} ${error.code}`
  })
  interfere = undefined
  return calls
}

/** What SIGKILL would leave at this moment. */
function snapshot(path) {
  const copy = newPath()
  copies.push({ kind: 'killed', path: copy })
  fs.cpSync(dirname(path), dirname(copy), { recursive: true })
  // The journal knows its file by inode, which a copy does not keep.
  const journal = `${copy}.ndfile-journal`
  const bytes = fs.existsSync(journal) && fs.readFileSync(journal)
  if (!bytes?.length || bytes.readUInt32LE(16) === 0) return
  bytes.writeUInt32LE(fs.statSync(copy).ino % 2 ** 32, 24)
  bytes.writeUInt32LE(crc32(bytes.subarray(24, 24 + bytes.readUInt32LE(16))), 20)
  fs.writeFileSync(journal, bytes)
}

const crc32 = (bytes) => gzipSync(bytes).subarray(-8).readUInt32LE()
const failure = (code) => Object.assign(new Error(code), { code })
const half = (name, [descriptor, bytes, from, length, position]) =>
  name.startsWith('write') && real.writeSync(descriptor, bytes, from, length >> 1, position)

const calls = await attempt('sound', (_, _name, _args, path) => {
  const resume = interfere
  interfere = undefined
  snapshot(path)
  interfere = resume
})
for (let failing = 0; failing < calls; failing++) {
  await attempt('once', (call, name, args) => {
    if (call !== failing) return undefined
    half(name, args)
    return failure('ENOSPC')
  })
  await attempt('lasting', (call) => call >= failing && failure('EIO'))
}
console.log(JSON.stringify(copies))
