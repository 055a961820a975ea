/** The options that describe an input, under the names that the library's messages give them. */
import type { FormEvent, ReactElement } from 'react'
import type { Options } from '../protocol'

interface Field {
  readonly name: keyof Options
  readonly hint: string
  readonly choices?: readonly (string | number | boolean)[]
  readonly input?: 'number' | 'lines'
}

const FORMATS = 'raw fortran csv tsv npy npz mat hdf5 netcdf zarr fits'.split(' ')

const SECTIONS: Readonly<Record<string, readonly Field[]>> = {
  'Any file': [
    { name: 'from', hint: 'the format', choices: FORMATS },
    { name: 'unpack', hint: "apply NetCDF's scale and missing values", choices: [true] },
    { name: 'unscaled', hint: 'FITS values as stored', choices: [true] },
  ],
  'Raw binary': [
    { name: 'dtype', hint: 'float32, >i2, t:f8,pos:3f4, or a C struct' },
    { name: 'shape', hint: '-1,480,640' },
    { name: 'offset', hint: 'bytes to pass over', input: 'number' },
    { name: 'layout', hint: 'row-major or column-major', choices: ['C', 'F'] },
    { name: 'byteOrder', hint: 'for types that name none', choices: ['little', 'big'] },
  ],
  Fortran: [
    { name: 'spec', hint: 'integer n\nreal*8 x(n)\nwrite(1) n, x', input: 'lines' },
    { name: 'access', hint: 'as in its OPEN', choices: ['sequential', 'direct', 'stream'] },
    { name: 'recl', hint: 'bytes in a record', input: 'number' },
    { name: 'marker', hint: 'bytes in a record marker', choices: [4, 8, 2] },
  ],
  Text: [
    { name: 'delimiter', hint: 'a character, tab or whitespace' },
    { name: 'decimal', hint: 'the decimal mark', choices: ['.', ','] },
    { name: 'thousands', hint: 'a character or space' },
    { name: 'header', hint: 'whether the first row names the columns', choices: [true, false] },
    { name: 'quotes', hint: 'whether " encloses a cell', choices: [false] },
    { name: 'skipRows', hint: 'lines at the start', input: 'number' },
    { name: 'skipFooter', hint: 'lines at the end', input: 'number' },
    { name: 'widths', hint: '3,8,4' },
    { name: 'dates', hint: 'read dates as times', choices: [true, 'iso', 'dmy', 'mdy'] },
    { name: 'encoding', hint: 'utf-16le, shift_jis' },
  ],
}

/** The library checks each value, and says what is wrong with it. */
function optionsIn(form: FormData): Options {
  const given = Object.values(SECTIONS)
    .flat()
    .flatMap(({ name, choices, input }) => {
      const text = String(form.get(name) ?? '')
      const value =
        choices?.find((choice) => String(choice) === text) ?? (input === 'number' ? Number(text) : text)
      return text === '' ? [] : [[name, value]]
    })
  return Object.fromEntries(given)
}

function control({ name, hint, choices, input }: Field, options: Options): ReactElement {
  const shared = { id: name, name, title: hint, defaultValue: String(options[name] ?? '') }
  if (input === 'lines') return <textarea {...shared} placeholder={hint} rows={5} spellCheck={false} />
  if (!choices) return <input {...shared} type={input ?? 'text'} placeholder={hint} spellCheck={false} />
  const all = new Set(['', ...choices.map(String), shared.defaultValue])
  return (
    <select {...shared}>
      {[...all].map((choice) => (
        <option key={choice}>{choice}</option>
      ))}
    </select>
  )
}

export function OptionsForm({
  options,
  onSubmit,
}: {
  options: Options
  onSubmit(options: Options): void
}): ReactElement {
  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault()
    onSubmit(optionsIn(new FormData(event.currentTarget)))
  }
  return (
    <form className="options" onSubmit={submit}>
      {Object.entries(SECTIONS).map(([title, fields]) => (
        <fieldset key={title}>
          <legend>{title}</legend>
          {fields.map((field) => (
            <div key={field.name}>
              <label htmlFor={field.name}>{field.name}</label>
              {control(field, options)}
            </div>
          ))}
        </fieldset>
      ))}
      <button type="submit">Read with these options</button>
    </form>
  )
}
