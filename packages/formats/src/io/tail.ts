import type { Scope } from '../base/scope'
import type { ByteSource } from '../base/source'

/** Reports bytes after the last whole item of a file. What comes before them can still be read. */
export function reportTail(scope: Scope, source: ByteSource, offset: number, what: string): void {
  const message = `the last ${source.size - offset} bytes, from byte ${offset}, are ${what}; they were not read`
  if (scope.onTail) scope.onTail(offset, message)
  else scope.warn(message)
}
