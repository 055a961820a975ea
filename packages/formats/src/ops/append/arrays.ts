/** What the formats share in appending. */

import { NdfileError, option, roundUp } from '@ndfile/core'
import { Scope } from '../../base/scope'
import { ByteSink } from '../../base/sink'
import type { ByteSource } from '../../base/source'
import type { Transaction } from '../../base/transaction'
import { defaultName, type Entry, type GroupNode } from '../../tree/nodes'
import type { OpenOptions } from '../options'
import type { Contents } from '../write'
import type { Writer } from '../writer'
import type { ArrayAdder } from './adders'

export const ALONE: OpenOptions = {
  openBeside: (name) => Promise.reject(new NdfileError('not-found', `${name} is not followed.`)),
}

export function nameTaken(name: string): NdfileError {
  return new NdfileError(
    'usage',
    `it already has "${name}". Give the new one another name with ${option('name')}.`,
  )
}

export function bigEndianRefused(): NdfileError {
  return new NdfileError(
    'unsupported',
    'it is big-endian, and new variables would not be. Rewrite it first with `ndfile convert`.',
  )
}

export function extend({ store }: Transaction, write: (sink: ByteSink) => Promise<void>): Promise<void> {
  return ByteSink.fill(store, store.size, write)
}

type Open = (source: ByteSource, options: OpenOptions, scope: Scope) => Promise<GroupNode>

/** What is at the top of a file, and where its last whole item ends. The entries are for `describe` alone. */
export function survey<T>(
  open: Open,
  source: ByteSource,
  { signal }: Scope,
  describe: (entries: readonly Entry[], end: number) => T | Promise<T>,
): Promise<T> {
  let end = source.size
  const onTail = (offset: number): void => {
    end = offset
  }
  return Scope.run({ signal, onWarning: () => {}, onTail }, async (scope) =>
    describe(await (await open(source, ALONE, scope)).entries(), end),
  )
}

export function namesIn(open: Open, source: ByteSource, scope: Scope): Promise<string[]> {
  return survey(open, source, scope, (entries) => entries.map(({ name }) => name))
}

/** For a file that is one item after another. Each starts at a multiple of `alignment`, even if the last lacks its padding. */
export function addingAfter(
  lastEnd: number,
  write: Writer['write'],
  scope: Scope,
  alignment = 1,
): ArrayAdder['add'] {
  let end = lastEnd
  return async (file, root, options) => {
    await file.setTailAside(end)
    await extend(file, async (sink) => {
      await sink.write(new Uint8Array(roundUp(end, alignment) - end))
      await write(root, sink, options, scope)
    })
    end = file.store.size
  }
}

/** An array without a name of its own takes the first default one that is free. */
export async function withFreeNames(contents: Contents, taken: ReadonlySet<string>): Promise<Contents> {
  const entries = await contents.root.entries()
  if (!entries.every(({ name }, index) => name === defaultName(index))) return contents
  let next = taken.size
  const renamed = entries.map(({ open }) => {
    while (taken.has(defaultName(next))) next++
    return { name: defaultName(next++), open }
  })
  return { ...contents, root: { ...contents.root, entries: async () => renamed } }
}
