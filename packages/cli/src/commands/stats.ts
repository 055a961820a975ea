import { escapeUnprintable, isComplex, isTime } from '@ndfile/core'
import { type StatsOptions, statsOf, type VariableStats, withoutSecrets } from '@ndfile/formats'
import type { Command } from 'commander'
import { inputFlags, parseNumber, transformFlags } from '../flags'
import { typeLabel } from '../render/facts'
import { toJson } from '../render/json'
import { forEachFile, printLines, warn } from '../render/messages'
import { humanNumber, painterFor, valueWriter } from '../render/style'
import { alignRows } from '../render/table'

const EXAMPLES = `
Examples:
  ndfile stats run.mat
  ndfile stats frames.h5 --var 'entry/*' --slice 0 --json

min, max, mean and std are of the finite values; for complex numbers, of their magnitudes.`

export function addStats(program: Command): void {
  const command = program
    .command('stats')
    .description('summarise each variable: count, range, mean, deviation and a histogram')
    .argument('<files...>', 'files of any format; - is standard input')
    .option('--bins <count>', 'of each histogram; default 16', parseNumber)
    .option('--json', 'print a line of JSON for each file')
  transformFlags(inputFlags(command)).addHelpText('after', EXAMPLES).action(run)
}

function run(files: string[], flags: StatsOptions & { json?: boolean }): Promise<void> {
  return forEachFile(files, async (file) => {
    const results = await statsOf(file, { ...flags, onWarning: warn }, { withStored: flags.json === true })
    const variables = results.map(({ type, ...rest }) => ({
      ...rest,
      unit: isTime(type) ? type.unit : undefined,
    }))
    const shown = withoutSecrets(file)
    await printLines(flags.json ? [toJson({ file: shown, variables })] : asText(shown, results))
  })
}

const HEADINGS = ['count', 'min', 'max', 'mean', 'std', 'NaN', 'Inf']

function asText(file: string, results: readonly VariableStats[]): string[] {
  const paint = painterFor(process.stdout)
  const rows = [['', '', ...HEADINGS, ''], ...results.map(cellsOf)]
  const columns = [{}, { style: 'cyan' as const }, ...HEADINGS.map(() => ({ alignRight: true })), {}]
  return [paint('bold', escapeUnprintable(file)), ...alignRows(rows, columns, paint)]
}

function cellsOf(result: VariableStats): string[] {
  const { name, type, count, min, max, mean, std, nan, inf, histogram } = result
  const write = valueWriter(type, min ?? 0, max ?? 0, 6)
  const point = (value?: number | bigint): string => (value === undefined ? '' : write(value))
  const spread = std === undefined ? '' : humanNumber(std) + (isTime(type) ? ` ${type.unit}` : '')
  const label = escapeUnprintable(isComplex(type) ? `|${name}|` : name)
  return [
    label,
    typeLabel(result),
    String(count),
    point(min),
    point(max),
    point(mean),
    spread,
    String(nan),
    String(inf),
    sparkline(histogram?.counts ?? []),
  ]
}

/** Only an empty bin is blank. */
function sparkline(counts: readonly number[]): string {
  const most = Math.max(...counts)
  return counts.map((count) => ' ▁▂▃▄▅▆▇█'[Math.ceil((8 * count) / most)]).join('')
}
