/**
 * Each thread lets some 32 MiB of dead buffers gather before it collects them. A buffer that is handed over to a
 * closed port is freed at once.
 */
let nowhere: InstanceType<typeof MessageChannel>['port1'] | undefined

/** Below this the allocator keeps freed memory itself. */
const LEAST_KEPT = 2 ** 17
const MOST_KEPT = 2 ** 23

/** Freed buffers of the size that was last asked for. The collector may take them once the work is over. */
let spares: { size: number; buffers: WeakRef<ArrayBuffer>[] } = { size: 0, buffers: [] }

export function recycled(length: number): Uint8Array | undefined {
  if (length < LEAST_KEPT) return undefined
  if (length !== spares.size) spares = { size: length, buffers: [] }
  const buffer = spares.buffers.pop()?.deref()
  return buffer && new Uint8Array(buffer)
}

/** Moving it empties the old views, as freeing does. */
function keep(buffer: ArrayBuffer): boolean {
  const { size, buffers } = spares
  if (buffer.byteLength !== size || (buffers.length + 1) * size > MOST_KEPT) return false
  buffers.push(new WeakRef(structuredClone(buffer, { transfer: [buffer] })))
  return true
}

export function release(views: readonly Uint8Array[]): void {
  // A smaller one may be the pool that Buffers share.
  const buffers = new Set(
    views.flatMap(({ buffer }) =>
      buffer instanceof ArrayBuffer && buffer.byteLength > Buffer.poolSize ? buffer : [],
    ),
  )
  if (buffers.size === 0) return
  try {
    if (!nowhere) {
      nowhere = new MessageChannel().port1
      nowhere.close()
    }
    const rest = [...buffers].filter((buffer) => !keep(buffer))
    if (rest.length > 0) nowhere.postMessage(undefined, rest)
  } catch {
    // They are left to the collector.
  }
}
