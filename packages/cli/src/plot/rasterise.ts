import { readFile } from 'node:fs/promises'
import { initWasm, Resvg } from '@resvg/resvg-wasm'

/** With the font that the build puts beside this file, so that a plot looks the same on every machine. */
export async function rasterise(svg: string): Promise<Uint8Array> {
  await initWasm(readFile(new URL(import.meta.resolve('@resvg/resvg-wasm/index_bg.wasm'))))
  const font = await readFile(new URL('./DejaVuSans.ttf', import.meta.url))
  return new Resvg(svg, { font: { fontBuffers: [font], defaultFontFamily: 'DejaVu Sans' } }).render().asPng()
}
