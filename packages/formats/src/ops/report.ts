import { listNames } from '../tree/names'

/** Gathers like warnings into one each, so that a file of many variables does not bury the reader. */
export class Report {
  readonly #topics = new Map<string, string[]>()

  add(topic: string, item: string): void {
    const items = this.#topics.get(topic) ?? []
    items.push(item)
    this.#topics.set(topic, items)
  }

  send(warn: (message: string) => void): void {
    for (const [topic, items] of this.#topics) warn(`${topic}: ${listNames(items)}`)
  }
}
