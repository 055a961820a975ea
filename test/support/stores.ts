import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { bytesSource } from '../../packages/formats/src/base/source'
import { zipFolder } from '../../packages/formats/src/io/zip/folder'
import { readDirectory } from '../../packages/formats/src/io/zip/read'
import { fixture } from './files'
import { sendRange, serve } from './server'

/** A fixture's archive as a folder. */
export async function unpack(name, folder) {
  const archive = bytesSource(readFileSync(fixture(name)))
  const { members } = await readDirectory(archive)
  const files = zipFolder(archive, members, '')
  for (const { name: key } of members) {
    mkdirSync(dirname(join(folder, key)), { recursive: true })
    writeFileSync(join(folder, key), await files.bytes(key))
  }
  return folder
}

/** Every file below a folder, with its contents. */
export function filesBelow(folder) {
  const keys = readdirSync(folder, { recursive: true }).filter((key) => statSync(join(folder, key)).isFile())
  return Object.fromEntries(keys.sort().map((key) => [key, readFileSync(join(folder, key), 'latin1')]))
}

/** `statusFor` may give a status with which to refuse a path. */
export const serveFolder = (folder, statusFor = (_path, exists) => (exists ? undefined : 404)) =>
  serve((request, response) => {
    const key = decodeURIComponent(request.url.split('?')[0])
    const status = statusFor(key, existsSync(join(folder, key)))
    if (status) response.writeHead(status).end()
    else sendRange(request, response, readFileSync(join(folder, key)))
  })
