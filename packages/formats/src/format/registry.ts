import { NdfileError } from '@ndfile/core'
import { outputLabelOf } from '../io/label'
import type { FormatName, FortranOptions } from '../ops/options'
import { fits } from './fits/format'
import type { Format, Target } from './format'
import { fortran } from './fortran/format'
import { hdf5 } from './hdf5/format'
import { json } from './json/format'
import { mat, mat4, mat5, mat73 } from './mat/format'
import { netcdf } from './netcdf/format'
import { npy } from './npy/format'
import { npz } from './npz/format'
import { raw } from './raw/format'
import { csv, tsv } from './text/format'
import { references, zarr, zarr2, zarr3 } from './zarr/format'

/** In the order in which they are tried: a v7.3 file is HDF5 too, and any ZIP passes for .npz. */
export const FORMATS: readonly Format[] = [
  npy,
  zarr2,
  zarr3,
  npz,
  mat5,
  mat73,
  mat4,
  fits,
  hdf5,
  netcdf,
  fortran,
  raw,
  tsv,
  csv,
]

/** `mat` and `zarr` come first, to have their extensions. */
const SOURCES: readonly Target[] = [mat, zarr, ...FORMATS]
const TARGETS: readonly Target[] = [...SOURCES, json, references]

export const SOURCE_NAMES = SOURCES.map(({ name }) => name).join(', ')
export const FORMAT_NAMES = TARGETS.map(({ name }) => name).join(', ')

export function targetNamed(name: string): Target {
  const target = TARGETS.find((candidate) => candidate.name === name)
  if (target) return target
  throw new NdfileError('usage', `"${name}" is not a format. The formats are: ${FORMAT_NAMES}.`)
}

/** The formats that a name stands for. The last is the one to try if none has its magic number. */
export function formatsNamed(name: string): readonly Format[] {
  const target = targetNamed(name)
  if (target === netcdf) return [hdf5, netcdf]
  if (target === zarr) return [zarr3, zarr2]
  return target === mat ? [mat5, mat73, mat4] : FORMATS.filter((format) => format === target)
}

/** Refuses a format that is only written, as that of an input or of a file that is to grow. */
export function checkReadable(name: string): asserts name is FormatName | 'mat' | 'zarr' {
  if (formatsNamed(name).length > 0) return
  throw new NdfileError(
    'usage',
    `${name} is only written, and only whole. The formats that are read: ${SOURCE_NAMES}.`,
  )
}

function endsInAny(fileName: string, extensions: readonly string[] = []): boolean {
  // A shell completes the name of a folder with a slash.
  const name = fileName.toLowerCase().replace(/(?<=\.zarr)[/\\]+$/, '')
  return extensions.some((extension) => name.endsWith(extension))
}

export function formatWithExtension(fileName: string): Format | undefined {
  return FORMATS.find(({ extensions }) => endsInAny(fileName, extensions))
}

export function asksForFortran({ spec, access, recl }: FortranOptions): boolean {
  return (spec ?? access ?? recl) !== undefined
}

/** The format to write: the one named, or else the one that the path's extension stands for. */
export function targetFormat(
  path: string | URL,
  name: string | undefined,
  option: string,
  options: FortranOptions,
): Target {
  if (name !== undefined) return targetNamed(name)
  const label = outputLabelOf(path)
  const target =
    TARGETS.find(({ extensions }) => endsInAny(label, extensions)) ??
    (asksForFortran(options)
      ? fortran
      : TARGETS.find(({ outputExtensions }) => endsInAny(label, outputExtensions)))
  if (target) return target
  throw new NdfileError(
    'usage',
    `${label}: its name does not tell what format to write. Set ${option} to one of: ${FORMAT_NAMES}.`,
  )
}
