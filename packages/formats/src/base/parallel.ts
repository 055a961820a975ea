/** Enough to keep the runtime's pool of threads busy. */
export const AT_ONCE = 4

/** Works on several items at a time. After a failure it starts no more, and waits for those under way. */
export async function forEachAtOnce<T>(
  items: Iterable<T>,
  atOnce: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const iterator = items[Symbol.iterator]()
  const failures: unknown[] = []
  async function worker(): Promise<void> {
    try {
      for (let next = iterator.next(); !next.done && failures.length === 0; next = iterator.next())
        await work(next.value)
    } catch (error) {
      failures.push(error)
    }
  }
  await (atOnce === 1 ? worker() : Promise.all(Array.from({ length: atOnce }, worker)))
  if (failures.length > 0) throw failures[0]
}

/** Gives results in the order of their items, with up to `atOnce` under way. None outlives the loop. */
export async function* inOrder<T, R>(
  items: AsyncIterable<T> | Iterable<T>,
  atOnce: number,
  work: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  const running: Promise<R>[] = []
  try {
    for await (const item of items) {
      const ready = running.length >= atOnce ? [await running[0]] : []
      running.splice(0, ready.length)
      const started = work(item)
      // Its failure is met at its turn; until then it must not count as unhandled.
      started.catch(() => {})
      running.push(started)
      yield* ready
    }
    for (; running.length > 0; running.shift()) yield await running[0]
  } finally {
    await Promise.allSettled(running)
  }
}

/** Takes results by their numbers from 0, in any order, and hands each to `use` once those before it have come. */
export function inSequence<T>(use: (result: T) => void): (index: number, result: T) => void {
  const waiting = new Map<number, { result: T }>()
  let next = 0
  return (index, result) => {
    waiting.set(index, { result })
    for (let due = waiting.get(next); due; due = waiting.get(next)) {
      waiting.delete(next++)
      use(due.result)
    }
  }
}
