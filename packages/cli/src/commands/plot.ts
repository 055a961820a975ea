import { type Command, InvalidArgumentError, Option } from 'commander'
import { inputFlags, parseNumber, transformFlags } from '../flags'
import type { PlotFlags } from '../plot/plot'

const EXAMPLES = `
Examples:
  ndfile plot signal.npy
  ndfile plot weather.csv --x date --var temp --var dew --out weather.svg
  ndfile plot cube.fits --slice 40 --log --out plane.png

Lines show the least and greatest value of each column of dots, and a heat map the mean of each cell.
Complex numbers show their magnitudes.`

function pairOf(separator: string, example: string): (text: string) => number[] {
  return (text) => {
    if (text.split(separator).length === 2) return text.split(separator).map(parseNumber)
    throw new InvalidArgumentError(`Expected two numbers, as in ${example}.`)
  }
}

export function addPlot(program: Command): void {
  const command = program
    .command('plot')
    .description('draw lines, a heat map or a picture')
    .argument('<file>', 'a file of any format; - is standard input')
    .option('--out <file>', 'write an .svg or a .png; default: draw in the terminal')
    .option('--x <name>', 'the variable or column along the bottom: numbers or dates')
    .addOption(new Option('--kind <kind>', 'default: by the shape').choices(['line', 'map', 'image']))
    .addOption(
      new Option('--origin <side>', 'where row 0 is; default: top, or bottom for FITS').choices([
        'top',
        'bottom',
      ]),
    )
    .option('--log', 'use a logarithmic scale, leaving out what is not positive')
    .option(
      '--range <low,high>',
      'the values at the ends of the scale; default: all but far outliers',
      pairOf(',', '0,100'),
    )
    .option('--size <WxH>', 'of the plotting area, in characters or pixels', pairOf('x', '800x600'))
    .option('--force', 'replace an existing image')
  transformFlags(inputFlags(command))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: PlotFlags) => (await import('../plot/plot')).plot(file, flags))
}
