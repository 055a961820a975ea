/** Reads all of a file, to find what in it is damaged. */
import { checkLimit, NdfileError } from '@ndfile/core'
import { locate, placeOf } from '../base/locate'
import { Scope } from '../base/scope'
import type { Input } from '../io/options'
import { blocksOf } from '../ops/blocks'
import type { ReadOptions } from '../ops/options'
import { decodeBlock, readSparse } from '../ops/read'
import { type GroupNode, joinPath, type TreeNode } from '../tree/nodes'
import { openInput, originOf } from './input'

export interface Finding {
  /** Empty for the file as a whole. */
  readonly name: string
  readonly status: 'ok' | 'damaged' | 'unsupported'
  readonly problem?: string
}

export interface CheckReport {
  readonly format: string
  readonly findings: readonly Finding[]
}

/** Fails only where the file cannot be opened at all, or cannot be fetched. */
export function check(input: Input, options: ReadOptions): Promise<CheckReport> {
  const findings = new Map<string, Finding>()
  const note = (name: string, status: Finding['status'], problem?: string): void =>
    void findings.set(name, { name, status, problem })
  return Scope.run({ ...options, onTail: (_, message) => note('', 'damaged', message) }, async (outer) => {
    const { label, format, root, source, scope } = await openInput(input, options, outer)

    async function attempt(path: string, work: () => Promise<void>): Promise<void> {
      await work().catch((error: unknown) => {
        if (!(error instanceof NdfileError)) throw error
        // A failure of the network says nothing about the file.
        if (error.code === 'io' && originOf(input) !== undefined) throw locate(error, label)
        note(path, 'damaged', error.message.replace(`${placeOf(label, path)}: `, ''))
      })
    }

    async function checkChildren(group: GroupNode, prefix: string, depth: number): Promise<void> {
      checkLimit('nesting', depth)
      for (const { name, open } of await group.entries()) {
        const path = joinPath(prefix, name)
        await attempt(path, async () => checkNode(await open(), path, depth + 1))
        checkLimit('variables', findings.size)
      }
    }

    async function checkNode(node: TreeNode, path: string, depth: number): Promise<void> {
      if (node.kind === 'unsupported') return note(path, 'unsupported', `${node.className}: ${node.reason}`)
      if (node.kind === 'sparse') await readSparse(node)
      else if (node.kind !== 'array') return checkChildren(node, path, depth)
      else for await (const block of blocksOf(node)) decodeBlock(node, block)
      note(path, 'ok')
    }

    await attempt('', async () => {
      await checkChildren(root, '', 0)
      for (const { name, problem } of (source && (await (await format.reader()).verify?.(source, scope))) ??
        [])
        note(name, 'damaged', problem)
    })
    return { format: format.name, findings: [...findings.values()] }
  })
}
