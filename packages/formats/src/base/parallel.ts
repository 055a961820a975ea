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
