import { NdfileError } from '@ndfile/core'
import {
  type ConvertOptions,
  convert,
  nameTheOutput,
  sharesExtension,
  storedFile,
  targetFormat,
} from '@ndfile/formats'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { inputFlags, outputFlags, transformFlags } from '../flags'
import { keepHeapSmall } from '../heap'
import { expandPatterns } from '../patterns'
import { note, warn } from '../render/messages'
import { withProgressBar } from '../render/progress'
import { humanSize } from '../render/style'

interface ConvertFlags extends ConvertOptions {
  out?: string
  outDir?: string
  jobs?: number
}

const EXAMPLES = `
Examples:
  ndfile convert run.npy run.npz --compress
  ndfile convert run.npz x.npy --var x --slice 0:100 --as float32
  ndfile convert run.mat run.h5
  ndfile convert *.mat --out-dir out --to npz
  ndfile convert day_*.csv -o year.npy --concat
  ndfile convert day_*.nc -o year.json --to references --var sst --concat
  ndfile convert capture.bin iq.npy --dtype u1 --shape -1,2 --add -127 --scale 0.008 --pairs --as complex64
  ndfile convert field.dat field.npz --spec 'integer n; real*8 p(n); write(1) n; write(1) p'
  cat run.npy.gz | ndfile convert - - --to npz > run.npz`

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description(
      'convert any format to any other, at any size; several inputs are merged, or each gets its own file',
    )
    .usage('[options] <inputs...> (<output> | -o <file> | --out-dir <dir>)')
    .argument('<files...>', 'the inputs, then the output; - is standard input or output')
    .option('-o, --out <file>', 'the output; all other names are then inputs')
    .addOption(
      new Option(
        '--out-dir <dir>',
        'convert each input to its own file in this folder; needs --to',
      ).conflicts(['out', 'stack', 'concat']),
    )
    .option('--jobs <count>', 'files to convert at once, with --out-dir; default: the cores', parseCount)
    .option('--stack', 'join all arrays along a new first axis')
    .option('--concat', 'join all arrays along their first axis')
    .option('--part <K/N>', "write only share K, from 1, of a Zarr store's chunks")
    .option('--finish', "check that all parts are there, then write the store's metadata")
  outputFlags(transformFlags(inputFlags(command)))
    .option('-f, --force', 'replace the output if it exists')
    .addHelpText('after', EXAMPLES)
    .action(run)
}

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Expected a whole number, 1 or more.')
}

async function run(names: string[], { out, outDir, jobs, ...options }: ConvertFlags): Promise<void> {
  if (outDir !== undefined) {
    const { to } = options
    if (to === undefined)
      throw new NdfileError('usage', '--out-dir needs the format to write, such as --to npz.')
    const { convertEach } = await import('../batch/convert-each')
    process.exitCode = await convertEach(await expandPatterns(names), outDir, { ...options, to }, jobs)
    return
  }
  if (jobs !== undefined)
    throw new NdfileError('usage', '--jobs is for converting many files with --out-dir.')
  if (out === undefined && names.length < 2) {
    throw new NdfileError(
      'usage',
      'convert needs an input and an output: ndfile convert in.npy out.npz. For many files, use --out-dir DIR or -o FILE.',
    )
  }
  const output = out ?? names[names.length - 1]
  const inputs = await expandPatterns(out === undefined ? names.slice(0, -1) : names)
  if (out === undefined) checkLastName(output, inputs, options)
  await keepHeapSmall()
  await withProgressBar((onProgress) => convert(inputs, output, { ...options, onProgress, onWarning: warn }))
  const written = process.stderr.isTTY && output !== '-' ? storedFile(output) : undefined
  if (written?.size)
    note(
      `wrote ${output}: ${targetFormat(output, options.to, '--to', options).name}, ${humanSize(written.size)}`,
    )
}

/** The last name may be there only because a pattern matched it, and then advice to force would destroy it. */
function checkLastName(output: string, inputs: readonly string[], { force }: ConvertOptions): void {
  const existing = storedFile(output)
  if (!existing && output.includes('*'))
    warn(`${output}: the last name is the output, and is not read as a pattern. See --out-dir and -o`)
  if (force || !existing?.size || !sharesExtension(output, inputs)) return
  if (inputs.length === 1 && storedFile(inputs[0])?.id === existing.id) return
  throw new NdfileError(
    'usage',
    `${output}: the file exists, and looks like one more input. ${nameTheOutput()}`,
  )
}
