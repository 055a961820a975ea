import { escapeUnprintable } from '@ndfile/core'
import { type CheckReport, check, listNames, type ReadOptions, withoutSecrets } from '@ndfile/formats'
import type { Command } from 'commander'
import { inputFlags } from '../flags'
import { toJson } from '../render/json'
import { EXIT, forEachFile, printLines, warn } from '../render/messages'
import { painterFor } from '../render/style'
import { alignRows } from '../render/table'

const EXAMPLES = `
Examples:
  ndfile check archive/*.npz
  ndfile check night.fits --json

Exits with 1 if anything is damaged.`

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('read everything, verify checksums, and say what is damaged and what is readable')
    .argument('<files...>', 'files of any format')
    .option('--json', 'print a line of JSON for each file')
  inputFlags(command).addHelpText('after', EXAMPLES).action(run)
}

function run(files: string[], flags: ReadOptions & { json?: boolean }): Promise<void> {
  return forEachFile(files, async (file) => {
    const report = await check(file, { ...flags, onWarning: warn })
    const ok = report.findings.every(({ status }) => status !== 'damaged')
    if (!ok) process.exitCode ||= EXIT.data
    const shown = withoutSecrets(file)
    await printLines(flags.json ? [toJson({ file: shown, ok, ...report })] : asText(shown, report, ok))
  })
}

function asText(file: string, { format, findings }: CheckReport, ok: boolean): string[] {
  const paint = painterFor(process.stdout)
  const readable = findings.filter(({ status }) => status === 'ok').map(({ name }) => name)
  const count = `${readable.length} ${readable.length === 1 ? 'variable' : 'variables'}`
  const rows = findings.flatMap(({ name, status, problem = '' }) =>
    status === 'ok' ? [] : [[`  ${status}`, name || '(file)', problem].map(escapeUnprintable)],
  )
  return [
    `${paint('bold', escapeUnprintable(file))}  ${ok ? paint('green', 'ok') : paint('red', 'damaged')}  ${paint('dim', `${format}, ${count} read`)}`,
    ...alignRows(rows, [{ style: 'yellow' }, {}, {}], paint),
    ...(ok || readable.length === 0 ? [] : [`  still readable: ${escapeUnprintable(listNames(readable))}`]),
  ]
}
