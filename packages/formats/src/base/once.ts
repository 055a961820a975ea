/** Calls `make` on first use, and from then on keeps its result, and not what it was made from. */
export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let state: typeof make | Promise<T> = make
  return () => {
    if (typeof state === 'function') state = state()
    return state
  }
}

/** The same for each key. */
export function onceEach<Key, T>(make: (key: Key) => Promise<T>): (key: Key) => Promise<T> {
  const results = new Map<Key, Promise<T>>()
  return (key) => {
    const result = results.get(key) ?? make(key)
    results.set(key, result)
    return result
  }
}
