/** `convert --out-dir`: each input to a file of its own. */

import { availableParallelism } from 'node:os'
import { NdfileError } from '@ndfile/core'
import { type ConvertOptions, labelOf, listNames, targetNamed, usualExtension } from '@ndfile/formats'
import { EXIT, note, reportError, warn } from '../render/messages'
import { type FilesProgress, withFilesBar } from '../render/progress'
import { identityOf, type Job, makeFolder, planJobs } from './plan'
import { shareOut } from './pool'
import type { Failure } from './worker-main'

/** Gives the exit status. */
export async function convertEach(
  inputs: readonly string[],
  folder: string,
  options: ConvertOptions & { to: string },
  limit = availableParallelism(),
): Promise<number> {
  const planned = planJobs(inputs, folder, usualExtension(targetNamed(options.to)))
  makeFolder(folder)
  const existing = new Set(options.force ? [] : planned.filter(({ output }) => identityOf(output)))
  const jobs = planned.filter((job) => !existing.has(job))
  const failed = await runJobs(jobs, options, limit)

  note(`converted ${jobs.length - failed.size} of ${countFiles(planned.length)} into ${folder}`)
  if (existing.size > 0) {
    const names = listNames([...existing].map(({ output }) => output))
    const [exist, them] = existing.size === 1 ? ['exists', 'it'] : ['exist', 'them']
    note(`${countFiles(existing.size)} already ${exist}: ${names}. To replace ${them}, use --force.`)
  }
  if (failed.size === 0) return existing.size > 0 ? EXIT.usage : EXIT.success
  const names = jobs.filter((job) => failed.has(job)).map(({ input }) => labelOf(input))
  note(`${countFiles(failed.size)} failed: ${names.join(', ')}`)
  return EXIT.data
}

function countFiles(count: number): string {
  return `${count} ${count === 1 ? 'file' : 'files'}`
}

/** Gives the jobs that failed. */
async function runJobs(jobs: readonly Job[], options: ConvertOptions, limit: number): Promise<Set<Job>> {
  const failed = new Set<Job>()
  const fractions = new Map<Job, number>()
  await withFilesBar(progressOf(jobs, fractions), () =>
    shareOut(jobs, limit, async (job, worker, stopped) => {
      const { input, output } = job
      const failure = await worker.convert(
        { input, output, options },
        {
          onWarning: (message) => warn(naming(input, message)),
          onProgress: (fraction) => fractions.set(job, Math.min(fraction, ALMOST)),
        },
      )
      fractions.set(job, 1)
      if (!failure || stopped.aborted) return
      failed.add(job)
      reportError(errorOf(input, failure))
      // After a fault of our own, the state of the process is not to be trusted.
      if (failure.code === undefined) await worker.stop()
    }),
  )
  return failed
}

/** A file whose values have all been read is not yet written. */
const ALMOST = 0.99

/** Each file counts by its size, or as an average one where that is not known. */
function progressOf(jobs: readonly Job[], fractions: ReadonlyMap<Job, number>): () => FilesProgress {
  const sizes = jobs.flatMap(({ size }) => size || [])
  const average = sizes.reduce((sum, size) => sum + size, 0) / sizes.length || 1
  return () => {
    let [bytes, finished] = [0, 0]
    for (const [{ size }, fraction] of fractions) {
      bytes += fraction * (size || average)
      finished += Math.floor(fraction)
    }
    return { fraction: Math.min(bytes / (average * jobs.length), 1), finished, files: jobs.length }
  }
}

function naming(input: string, message: string): string {
  const prefix = `${labelOf(input)}: `
  return message.startsWith(prefix) ? message : prefix + message
}

function errorOf(input: string, { code, message, stack }: Failure): Error {
  const named = naming(input, message)
  return Object.assign(code ? new NdfileError(code, named) : new Error(named), { stack })
}
