export type Colour = readonly number[]

/** Ten evenly spaced colours of viridis (van der Walt and Smith, CC0), whose lightness rises evenly. */
const VIRIDIS = [
  0x440154, 0x482878, 0x3e4a89, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6dcd59, 0xb4de2c, 0xfde725,
]

/** Red, green and blue for a place from 0 to 1. */
export function colourAt(place: number): Colour {
  const position = place * (VIRIDIS.length - 1)
  const index = Math.min(Math.floor(position), VIRIDIS.length - 2)
  return [16, 8, 0].map((shift) => {
    const [from, to] = [(VIRIDIS[index] >> shift) & 0xff, (VIRIDIS[index + 1] >> shift) & 0xff]
    return Math.round(from + (to - from) * (position - index))
  })
}

/** Those of Okabe and Ito that show on white, which colour-blind readers can tell apart, and then three more. */
const LINE_COLOURS = [
  0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555, 0x7b3294, 0x8c564b, 0xa6a600,
]

export function lineColour(index: number): Colour {
  return [16, 8, 0].map((shift) => (LINE_COLOURS[index % LINE_COLOURS.length] >> shift) & 0xff)
}
