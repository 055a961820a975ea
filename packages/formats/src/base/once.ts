/** Calls `make` on first use, and from then on keeps its result, and not what it was made from. */
export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let state: typeof make | Promise<T> = make
  return () => {
    if (typeof state === 'function') state = state()
    return state
  }
}
