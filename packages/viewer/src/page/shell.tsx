/** The whole page: the choice of file, and the place to drop more. */
import { messageOf } from '@ndfile/core'
import { type ReactElement, useCallback, useEffect, useState } from 'react'
import type { Options } from '../protocol'
import { FileView } from './file-view'
import { droppedInputs, fileInput, folderInputs, type Input, servedInputs } from './inputs'

export function Shell(): ReactElement {
  const [{ inputs, chosen }, setFiles] = useState<{ inputs: Input[]; chosen: number }>({
    inputs: [],
    chosen: 0,
  })
  const [showsOptions, setShowsOptions] = useState(false)
  const [failure, setFailure] = useState<string>()
  const input: Input | undefined = inputs[chosen]

  const add = useCallback((coming: Promise<Input[]>): void => {
    setFailure(undefined)
    coming.then(
      (more) =>
        setFiles((old) =>
          more.length > 0 ? { inputs: [...old.inputs, ...more], chosen: old.inputs.length } : old,
        ),
      (error: unknown) => setFailure(messageOf(error)),
    )
  }, [])

  useEffect(() => {
    add(servedInputs())
    window.ondragover = (event) => event.preventDefault()
    window.ondrop = (event) => {
      event.preventDefault()
      if (event.dataTransfer) add(droppedInputs(event.dataTransfer))
    }
  }, [add])

  useEffect(() => {
    document.title = input ? `${input.source.name} · ndfile` : 'ndfile'
  }, [input])

  function setOptions(options: Options): void {
    setFiles({ inputs: inputs.map((one) => (one === input ? { ...one, options } : one)), chosen })
    setShowsOptions(false)
  }

  return (
    <>
      <header className="row">
        <h1>ndfile</h1>
        {input && (
          <>
            <select
              aria-label="File"
              value={chosen}
              onChange={({ target }) => setFiles({ inputs, chosen: Number(target.value) })}
            >
              {[...inputs.entries()].map(([index, { source }]) => (
                <option key={index} value={index}>
                  {source.name}
                </option>
              ))}
            </select>
            <button type="button" aria-expanded={showsOptions} onClick={() => setShowsOptions(!showsOptions)}>
              Options
            </button>
          </>
        )}
        <label className="open">
          Open files…
          <input
            type="file"
            multiple
            onChange={({ target }) => add(Promise.resolve([...(target.files ?? [])].map(fileInput)))}
          />
        </label>
        <label className="open">
          Open a Zarr folder…
          <input
            type="file"
            ref={(element) => element?.setAttribute('webkitdirectory', '')}
            onChange={({ target }) => add(Promise.resolve(folderInputs([...(target.files ?? [])])))}
          />
        </label>
      </header>
      {failure && <p role="alert">{failure}</p>}
      {input ? (
        <FileView key={chosen} {...input} showsOptions={showsOptions} onOptions={setOptions} />
      ) : (
        <p className="empty">
          Drop a NumPy, MATLAB, HDF5, NetCDF, FITS, Fortran, raw or CSV file here, or a Zarr folder.
          <br />
          It is read in this browser, and is sent nowhere.
        </p>
      )}
    </>
  )
}
