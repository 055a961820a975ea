/** H5Web, and under it a bar about the slice that it shows. */
import { App, DataProvider, useDataContext } from '@h5web/app'
import type { Remote } from 'comlink'
import { type ReactElement, useMemo, useRef, useState } from 'react'
import type { Reader } from '../protocol'
import { Provider, type Request } from './provider'
import { SliceBar } from './slice-bar'

function sizeOf({ dataset }: Request): number {
  return dataset.shape.dims.reduce((size: number, length) => size * length, 1)
}

/**
 * H5Web does not tell what it shows, and keeps every slice that it has had. Dropping the one before bounds the
 * memory, and makes it ask for each slice that it turns to. A NeXus plot asks for its axes too: the largest counts.
 */
function useShown(provider: Provider): Request | undefined {
  const { valuesStore } = useDataContext()
  const [shown, setShown] = useState<Request>()
  const held = useRef(new Map<string, Request>()).current
  const update = (): void =>
    queueMicrotask(() => setShown([...held.values()].sort((a, b) => sizeOf(b) - sizeOf(a))[0]))
  provider.onRequest = (request, signal) => {
    const { path } = request.dataset
    const before = held.get(path)
    if (before && before.selection !== request.selection) valuesStore.evict(before)
    held.set(path, request)
    signal?.addEventListener('abort', () => {
      if (held.get(path) === request) held.delete(path)
      update()
    })
    update()
  }
  return shown
}

interface Props {
  readonly name: string
  readonly reader: Remote<Reader>
  readonly path: string
}

interface PanelsProps extends Omit<Props, 'name'> {
  readonly provider: Provider
  onPart(path: string): void
}

function Panels({ provider, reader, path, onPart }: PanelsProps): ReactElement {
  const shown = useShown(provider)
  return (
    <>
      <main>
        <App initialPath={path} disableDarkMode />
      </main>
      <SliceBar
        reader={reader}
        path={shown?.dataset.path}
        selection={shown?.selection}
        remark={shown?.remark}
        onPart={onPart}
      />
    </>
  )
}

export function Explorer({ name, reader, path }: Props): ReactElement {
  const [start, setStart] = useState({ path, turn: 0 })
  // H5Web keeps the shapes that it has seen, so a new part starts it afresh.
  const provider = useMemo(() => start && new Provider(name, reader), [name, reader, start])
  return (
    <DataProvider key={start.turn} api={provider}>
      <Panels
        provider={provider}
        reader={reader}
        path={start.path}
        onPart={(next) => setStart({ path: next, turn: start.turn + 1 })}
      />
    </DataProvider>
  )
}
