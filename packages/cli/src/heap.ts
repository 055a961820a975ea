/**
 * Where a machine has much memory, V8 lets the heap grow to four times what is alive before it collects. In a
 * conversion of thousands of variables, that garbage is a third of the peak. The library leaves its host's heap alone.
 */
export async function keepHeapSmall(): Promise<void> {
  if (process.versions.bun ?? process.versions.deno) return
  const { setFlagsFromString } = await import('node:v8')
  setFlagsFromString('--heap-growing-percent=25')
}
