/** A tree with over ten thousand nodes does not stay in memory. Its parts are opened again when they are written. */

import { NdfileError } from '@ndfile/core'
import type { Child, FittedGroup, FittedNode, Member, Parked } from './fitted'

/** What has been fitted. */
export interface Tally {
  nodes: number
  bytes: number
  /** Arrays that a trial left out. */
  refusals: number
}

export function emptyTally(): Tally {
  return { nodes: 0, bytes: 0, refusals: 0 }
}

export function tallySince(before: Tally, now: Tally): Tally {
  return {
    nodes: now.nodes - before.nodes,
    bytes: now.bytes - before.bytes,
    refusals: now.refusals - before.refusals,
  }
}

/** About what they take in memory, at the worst. */
const KIB = { node: 8, attribute: 1 }

const MOST_KIB_HELD = 80 * 1024

/** More would be dear to fit again, since that may read the values. */
const MOST_PARKED = { nodes: 128, bytes: 2 ** 24 }

/** `tally` is of a node and all below it. No trial is run twice, so what one has thinned stays. */
function canPark({ nodes, bytes, refusals }: Tally): boolean {
  return nodes <= MOST_PARKED.nodes && bytes <= MOST_PARKED.bytes && refusals === 0
}

/** Holds nodes until the tree proves to be too large, and then lets go of all that it can open again. */
export class Parking {
  #held: Parked[] | undefined = []
  #kib = 0
  /** The flattened group that was opened last. */
  #last: { open: Parked['open']; group: Promise<FittedNode> } | undefined

  /** Hears of nodes and attributes as soon as they are listed. */
  expect(count: number, what: keyof typeof KIB): void {
    this.#kib += count * KIB[what]
    if (this.#kib <= MOST_KIB_HELD) return
    for (const member of this.#held ?? []) member.node = undefined
    this.#held = undefined
  }

  take(node: FittedNode, tally: Tally, open: Parked['open']): Member {
    if (!canPark(tally)) return node
    const member = { node: this.#held && node, open }
    this.#held?.push(member)
    return member
  }

  /** For a group that is flattened. Its children would each keep what its reader knows of it. */
  takeChildren({ children }: FittedGroup, tally: Tally, open: Parked['open']): Iterable<Child> {
    if (this.#held || !canPark(tally)) return children.members()
    return children.names().map((name) => [name, this.#inside(open, name)])
  }

  #inside(open: Parked['open'], name: string): Parked {
    return {
      node: undefined,
      open: async () => {
        if (this.#last?.open !== open) this.#last = { open, group: open() }
        const group = await this.#last.group
        if (group.kind !== 'array' && group.children.has(name)) return group.children.open(name)
        throw changedMeanwhile()
      },
    }
  }
}

export function changedMeanwhile(): NdfileError {
  return new NdfileError('io', 'it changed while it was being read. Try again when nothing writes to it.')
}
