/**
 * Each thread lets some 32 MiB of dead buffers gather before it collects them. A buffer that is handed over to a
 * closed port is freed at once.
 */
let nowhere: InstanceType<typeof MessageChannel>['port1'] | undefined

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
    nowhere.postMessage(undefined, [...buffers])
  } catch {
    // They are left to the collector.
  }
}
