/** What every module exports beside its own functions. */

/** Makes room for `size` bytes after the module's constants. Gives their address, or 0 if there is none. */
export function reserve(size: usize): usize {
  const start = (__heap_base + 63) & ~63
  const missing = i32((start + size + 0xffff) >>> 16) - memory.size()
  return missing > 0 && memory.grow(missing) < 0 ? 0 : start
}
