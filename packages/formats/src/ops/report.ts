import { listNames, NAMES_LISTED } from '../tree/names'

/** Gathers like warnings into one each, so that a file of many variables does not bury the reader. */
export class Report {
  readonly #topics = new Map<string, { first: string[]; count: number; seen: Set<string> }>()

  add(topic: string, item: string): void {
    const items = this.#topics.get(topic) ?? { first: [], count: 0, seen: new Set() }
    this.#topics.set(topic, items)
    if (++items.count <= NAMES_LISTED) items.first.push(item)
  }

  /** For what is found each time that a node is opened. */
  addOnce(topic: string, item: string): void {
    if (this.#topics.get(topic)?.seen.has(item)) return
    this.add(topic, item)
    this.#topics.get(topic)?.seen.add(item)
  }

  send(warn: (message: string) => void): void {
    for (const [topic, { first, count }] of this.#topics) warn(`${topic}: ${listNames(first, count)}`)
  }
}
