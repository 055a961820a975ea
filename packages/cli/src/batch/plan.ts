/** Gives each input its output, and refuses a plan in which one file would be lost to another. */

import fs from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { messageOf, NdfileError } from '@ndfile/core'
import { labelOf, stemOf, storedFile } from '@ndfile/formats'
import { isStore } from '../stores'

export interface Job {
  readonly input: string
  readonly output: string
  /** Of the input, where it is a file on this machine. */
  readonly size: number | undefined
}

const NAMELESS = /^(-|\/dev\/stdin|\/(dev|proc\/self)\/fd\/\d+)$/

export function planJobs(inputs: readonly string[], folder: string, extension: string): Job[] {
  const jobs = new Map<string, Job>()
  const inputWithId = new Map<string, string>()
  for (const input of inputs) {
    const name = nameOf(input) + extension
    const id = identityOf(input)
    if (id) inputWithId.set(id, input)
    // The same file given twice is one job.
    const key = `${name}/${id ?? resolve(input)}`
    if (!jobs.has(key)) jobs.set(key, { input, output: join(folder, name), size: storedFile(input)?.size })
  }
  refuseCollisions([...jobs.values()], inputWithId)
  return [...jobs.values()]
}

function nameOf(input: string): string {
  const label = labelOf(input)
  const stem = stemOf(/^https?:/.test(label) ? unescaped(label) : label.replace(/[/\\]+$/, ''))
  if (stem !== '' && !NAMELESS.test(input)) return stem
  throw new NdfileError(
    'usage',
    `${label} has no name to give to a file in --out-dir. Convert it by itself, with -o FILE.`,
  )
}

function unescaped(url: string): string {
  try {
    return /%[01]/.test(url) ? url : decodeURI(url)
  } catch {
    return url
  }
}

function refuseCollisions(jobs: readonly Job[], inputWithId: ReadonlyMap<string, string>): void {
  const rivals = new Map<string, Job[]>()
  for (const job of jobs) {
    const id = identityOf(job.output)
    const victim = id && inputWithId.get(id)
    if (victim) {
      throw new NdfileError(
        'usage',
        `${labelOf(job.input)}: its output would replace the input ${victim}. Nothing was written. Choose another --out-dir.`,
      )
    }
    const key = id ?? job.output.normalize().toUpperCase().toLowerCase()
    const earlier = rivals.get(key) ?? []
    const rival = earlier.find(({ output }) => id || output === job.output || areOneName(output, job.output))
    if (rival) {
      throw new NdfileError(
        'usage',
        `${labelOf(rival.input)} and ${labelOf(job.input)} would both be written to ${rival.output}. Nothing was written. Rename one, or convert them into different folders.`,
      )
    }
    rivals.set(key, [...earlier, job])
  }
}

/** Whether a file system folds case or accents can differ from folder to folder, so it is tried there. */
function areOneName(first: string, second: string): boolean {
  let folder = dirname(resolve(first))
  while (!fs.existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder)
  const trial = inFolder(folder, () => fs.mkdtempSync(join(folder, '.ndfile-')))
  try {
    inFolder(folder, () => fs.writeFileSync(join(trial, basename(first)), ''))
    return fs.existsSync(join(trial, basename(second)))
  } finally {
    fs.rmSync(trial, { recursive: true })
  }
}

export function makeFolder(folder: string): void {
  inFolder(folder, () => {
    fs.mkdirSync(folder, { recursive: true })
    fs.accessSync(folder, fs.constants.W_OK)
  })
}

function inFolder<T>(folder: string, call: () => T): T {
  try {
    return call()
  } catch (cause) {
    const message = `${folder}: this cannot be the folder for the outputs (${messageOf(cause)}). Choose another --out-dir.`
    throw new NdfileError('io', message, { cause })
  }
}

/** The same for every name of one file or store; `undefined` where there is neither. */
export function identityOf(path: string): string | undefined {
  const file = storedFile(path)
  if (file || !isStore(path)) return file?.id
  const { dev, ino } = fs.statSync(path, { bigint: true })
  return `${dev}:${ino}`
}
