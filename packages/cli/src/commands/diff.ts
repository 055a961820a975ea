import { escapeUnprintable, formatElement, quote } from '@ndfile/core'
import {
  type Difference,
  type DiffOptions,
  type DiffReport,
  diffOf,
  type Mismatch,
  withoutSecrets,
} from '@ndfile/formats'
import type { Command } from 'commander'
import { inputFlags, parseNumber, transformFlags } from '../flags'
import { toJson } from '../render/json'
import { printLines, reportError, warn } from '../render/messages'
import { counted, humanNumber, humanShape, painterFor, shortened } from '../render/style'
import { alignRows } from '../render/table'

const STATUS = { same: 0, different: 1, trouble: 2 }

const EXAMPLES = `
Examples:
  ndfile diff run.mat run.h5
  ndfile diff old.npz new.npz --rtol 1e-6 --var 'field/*'

Exits as cmp does: 0 if they are the same, 1 if they differ, 2 if one cannot be read.
Tables are paired by column. NaN equals NaN.`

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('compare names, shapes, dtypes and values, across formats')
    .argument('<a>', 'a file of any format')
    .argument('<b>', 'another')
    .option('--rtol <number>', 'numbers agree where |a - b| <= atol + rtol * |b|; default 0', parseNumber)
    .option('--atol <number>', 'default 0', parseNumber)
    .option('--squeeze', 'let shapes differ by axes of length 1')
    .option('--attrs', 'compare attributes too')
    .option('--json', 'print the report as JSON')
  transformFlags(inputFlags(command)).addHelpText('after', EXAMPLES).action(run)
}

async function run(a: string, b: string, flags: DiffOptions & { json?: boolean }): Promise<void> {
  try {
    const report = await diffOf(a, b, { ...flags, onWarning: warn }, { withStored: flags.json === true })
    const differences = report.differences.map((difference) => ({ ...difference, types: undefined }))
    process.exitCode = report.equal ? STATUS.same : STATUS.different
    const files = { a: withoutSecrets(a), b: withoutSecrets(b) }
    await printLines(flags.json ? [toJson({ ...files, ...report, differences })] : asText(report, files))
  } catch (error) {
    reportError(error)
    process.exitCode = STATUS.trouble
  }
}

type Files = Record<'a' | 'b', string>

function asText({ equal, compared, differences }: DiffReport, files: Files): string[] {
  const paint = painterFor(process.stdout)
  const rows = differences.flatMap((difference) =>
    explain(difference, files).map((text, line) =>
      [line === 0 ? difference.name : '', text].map(escapeUnprintable),
    ),
  )
  const count = `${counted(compared, 'variable')} compared`
  return [
    ...alignRows(rows, [{ style: 'bold' }, {}], paint),
    `${equal ? paint('green', 'same') : paint('red', 'different')}  ${paint('dim', count)}`,
  ]
}

function explain(difference: Difference, files: Files): string[] {
  switch (difference.kind) {
    case 'only':
      return [`only in ${files[difference.in]}`]
    case 'unsupported':
      return [`cannot be read in ${files[difference.in]}: ${difference.reason}`]
    case 'shape':
      return [`shape ${humanShape(difference.a)} against ${humanShape(difference.b)}`]
    case 'dtype':
      return [`dtype ${difference.a} against ${difference.b}`]
    case 'attribute': {
      const { attribute, a, b } = difference
      if (a === undefined || b === undefined)
        return [`attribute ${attribute} only in ${a === undefined ? files.b : files.a}`]
      return [
        `attribute ${attribute}: ${[a, b].map((value) => shortened(toJson(value), 60)).join(' against ')}`,
      ]
    }
    case 'values': {
      const { count, size, first, largest, types } = difference
      const pair = ({ index, a, b }: Mismatch): string =>
        `at [${index.join(', ')}]: ${[a, b].map((value, side) => (typeof value === 'string' ? quote(value) : formatElement(value, types[side]))).join(' against ')}`
      const worst =
        Number.isNaN(largest.distance) || count === 1
          ? []
          : [`  largest ${pair(largest)}, ${humanNumber(largest.distance)} apart`]
      return [
        `${count} of ${size} values ${count === 1 ? 'differs' : 'differ'}`,
        `  first ${pair(first)}`,
        ...worst,
      ]
    }
  }
}
