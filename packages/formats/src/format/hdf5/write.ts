import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import type { FittedGroup } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { attachScales } from './attach-scales'
import { valid } from './capacity'
import { type Scaled, withScales } from './write-scales'
import { TreeWriter } from './write-tree'
import { H5Writer } from './writer'

export { capacity } from './capacity'
export const seeks = true

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  return writeScaled(await withScales(root, { valid, sharesNames: false }, scope.warn), sink, options, scope)
}

export async function writeScaled(
  { root, ...attachments }: Scaled,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const writer = new H5Writer(sink.store, 'create', scope)
  const tree = new TreeWriter(writer, root, options, scope)
  await writer.finishAfter(async () => {
    await tree.write('/', root)
    await attachScales(writer, attachments)
  })
  tree.report.send(scope.warn)
}
