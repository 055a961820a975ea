/** One file: being opened, refused with the reason and a form for its options, or on show. */

import { messageOf } from '@ndfile/core'
import { type ReactElement, useEffect, useState } from 'react'
import type { Options, Source } from '../protocol'
import { type Opened, openInWorker } from './connection'
import { Explorer } from './explorer'
import { OptionsForm } from './options-form'
import { presetFor } from './settings'

const MOST_WARNINGS = 20

type State =
  | { readonly is: 'opening' }
  | { readonly is: 'refused'; readonly reason: string }
  | ({ readonly is: 'open' } & Opened)

function useOpened(source: Source, options: Options): [State, warnings: string[]] {
  const [state, setState] = useState<State>({ is: 'opening' })
  const [warnings, setWarnings] = useState<string[]>([])
  useEffect(() => {
    const closing = new AbortController()
    setState({ is: 'opening' })
    setWarnings([])
    const warn = (message: string): void =>
      setWarnings((old) => [...new Set([...old, message])].slice(-MOST_WARNINGS))
    openInWorker(source, options, warn, closing.signal).then(
      (opened) => {
        presetFor(opened.format)
        setState({ is: 'open', ...opened })
      },
      (error: unknown) => closing.signal.aborted || setState({ is: 'refused', reason: messageOf(error) }),
    )
    return () => closing.abort()
  }, [source, options])
  return [state, warnings]
}

interface Props {
  readonly source: Source
  readonly options: Options
  readonly showsOptions: boolean
  onOptions(options: Options): void
}

export function FileView({ source, options, showsOptions, onOptions }: Props): ReactElement {
  const [state, warnings] = useOpened(source, options)
  const needsSpec = state.is === 'open' && state.format === 'fortran' && !options.spec && !options.dtype
  return (
    <>
      {state.is === 'refused' && <p role="alert">{state.reason}</p>}
      {needsSpec && (
        <p role="status">
          Fortran records do not tell their types, so these are bytes. Give a spec or a dtype under Options.
        </p>
      )}
      {warnings.length > 0 && (
        <div className="warnings">
          {warnings.map((warning) => (
            <p key={warning} role="status">
              {warning}
            </p>
          ))}
        </div>
      )}
      {(showsOptions || state.is === 'refused') && <OptionsForm options={options} onSubmit={onOptions} />}
      {state.is === 'opening' && <p className="empty">Opening {source.name} …</p>}
      {state.is === 'open' && <Explorer name={source.name} reader={state.reader} path={state.path} />}
    </>
  )
}
