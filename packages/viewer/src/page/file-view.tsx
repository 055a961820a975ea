/** One file: being opened, refused with the reason and a form for its options, or on show. */

import { messageOf } from '@ndfile/core'
import { proxy, type Remote } from 'comlink'
import { type ReactElement, useEffect, useState } from 'react'
import type { Options, Reader, Source } from '../protocol'
import { connect } from './connection'
import { Explorer } from './explorer'
import { OptionsForm } from './options-form'
import { presetFor } from './settings'

const MOST_WARNINGS = 20

type State =
  | { readonly is: 'opening' }
  | { readonly is: 'refused'; readonly reason: string }
  | { readonly is: 'open'; readonly reader: Remote<Reader>; readonly format: string; readonly path: string }

function useOpened(source: Source, options: Options): [State, warnings: string[]] {
  const [state, setState] = useState<State>({ is: 'opening' })
  const [warnings, setWarnings] = useState<string[]>([])
  useEffect(() => {
    const { reader, close } = connect()
    setState({ is: 'opening' })
    setWarnings([])
    const warn = (message: string): void =>
      setWarnings((old) => [...new Set([...old, message])].slice(-MOST_WARNINGS))
    reader.open(source, options, proxy(warn)).then(
      (opened) => {
        presetFor(opened.format)
        setState({ is: 'open', reader, ...opened })
      },
      (error: unknown) => setState({ is: 'refused', reason: messageOf(error) }),
    )
    return close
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
