/** The names of the files in a store that are not chunks. */

export const DOCUMENTS = {
  node: 'zarr.json',
  array: '.zarray',
  group: '.zgroup',
  attributes: '.zattrs',
  consolidated: '.zmetadata',
}

/** Those that make a folder an array or a group. */
export const NODE_DOCUMENTS = [DOCUMENTS.node, DOCUMENTS.array, DOCUMENTS.group]

/** Holds a receipt for each part, until the store is finished. */
export const PARTS_FOLDER = '.ndfile-parts'

/** xarray's attribute for the names of axes, in version 2. */
export const DIMENSIONS = '_ARRAY_DIMENSIONS'
