import { listNames } from '../tree/names'

/** Gathers like warnings into one each, so that a file of many variables does not bury the reader. */
export class Report {
  readonly #topics = new Map<string, Set<string>>()

  add(topic: string, item: string): void {
    this.#topics.set(topic, (this.#topics.get(topic) ?? new Set<string>()).add(item))
  }

  send(warn: (message: string) => void): void {
    for (const [topic, items] of this.#topics) warn(`${topic}: ${listNames([...items])}`)
  }
}
