/** H5Web takes its defaults only from what it has stored, under these names and versions, when it starts. */

function preset(name: string, version: number, defaults: object, always: object = {}): void {
  const { state } = JSON.parse(localStorage.getItem(name) ?? '{}')
  localStorage.setItem(name, JSON.stringify({ state: { ...defaults, ...state, ...always }, version }))
}

/** Their users expect row 0 at the bottom, from sky maps, latitudes and H5Web itself. */
const UPWARD = /^(fits|hdf5|netcdf|zarr)/

export function presetFor(format: string): void {
  // Scientific notation, even for counts, is H5Web's own start.
  preset('h5web:matrix', 4, { notation: 'Auto' })
  // With square cells, a few long columns would be less than a pixel wide.
  preset('h5web:heatmap', 12, { keepRatio: false }, { flipYAxis: !UPWARD.test(format) })
}
