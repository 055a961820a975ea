/** Changes an existing file through the library, whose every write goes into the transaction. */

import { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { Transaction } from '../../base/transaction'
import { ALONE } from '../../ops/append/arrays'
import { Disk } from './disk/disk'
import { findSuperblock } from './disk/signature'
import { H5File } from './file'
import { H5Writer } from './writer'

/** The library must not have one file open for reading and for writing at once. */
export function inspect<T>(
  source: ByteSource,
  { signal }: Scope,
  look: (h5: H5File) => Promise<T>,
): Promise<T> {
  return Scope.run({ signal, onWarning: () => {} }, async (scope) =>
    look(await H5File.open(source, ALONE, scope)),
  )
}

export async function namesAt(h5: H5File, path: string): Promise<readonly string[]> {
  return h5.names(await h5.object(path))
}

/** For a file that has passed `inspect`. */
export async function update(
  file: Transaction,
  scope: Scope,
  change: (writer: H5Writer) => Promise<void>,
): Promise<void> {
  const disk = new Disk(file.store, (await findSuperblock(file.store)) ?? 0)
  // The library would write over whatever follows the end that it knows.
  await file.setTailAside(disk.end())
  const writer = new H5Writer(file.store, 'update', scope, disk.base)
  await writer.finishAfter(() => change(writer))
}
