/** The attributes and names by which HDF5 and NetCDF-4 tie axes to dimension scales. */
import type { Attributes } from '@ndfile/core'
import { plainValue } from './attributes'

/** They hold references, and the library makes them anew when a scale is attached. */
export const TIES = ['DIMENSION_LIST', 'REFERENCE_LIST']

/** NetCDF's numbering of dimensions, and its claim to the classic model: true only of the file as it was. */
export const NETCDF_MARKS = ['_Netcdf4Dimid', '_Netcdf4Coordinates', '_nc3_strict']

/** How the `NAME` starts of a scale that holds no values. */
export const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable.'

/** An attribute of each such scale that we add, so that it is not taken for an array. Part of users' files. */
export const OUR_DIMENSION = 'ndfile_dimension'

/** Goes before the name of a variable that has a dimension's name, and is not its coordinates. */
export const NON_COORDINATE = '_nc4_non_coord_'

/** With a number, NetCDF's name for an axis that has none. */
export const PHONY = 'phony_dim_'

/** NetCDF's name for a dataset. */
export function variableName(name: string): string {
  return name.startsWith(NON_COORDINATE) ? name.slice(NON_COORDINATE.length) : name
}

export function scaleName({ NAME = null }: Attributes): string | undefined {
  const name = plainValue(NAME)
  return typeof name === 'string' ? name : undefined
}

export function isScale({ CLASS = null }: Attributes): boolean {
  return plainValue(CLASS) === 'DIMENSION_SCALE'
}

export function isBareDimension(attrs: Attributes): boolean {
  return isScale(attrs) && scaleName(attrs)?.startsWith(BARE_DIMENSION) === true
}
