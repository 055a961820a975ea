/** The flags for URLs. What they are given may be secret, so no message repeats it. */
import { existsSync } from 'node:fs'
import { NdfileError } from '@ndfile/core'
import { checkOneOrigin, type ReadOptions, withoutSecrets } from '@ndfile/formats/listing'
import { type Command, Option } from 'commander'

type Header = [name: string, value: string]

const HEADER_FORM = "--http-header 'Name: value'"

/** `--header` is taken, so this one flag is not named as its option is. */
class HeaderOption extends Option {
  override attributeName(): string {
    return 'headers'
  }
}

/** Throws our own error, since commander's would quote the text. */
function parseHeader(text: string, earlier: Header[] = []): Header[] {
  const [, name, value] = /^([^:]+):\s*(\S.*)$/s.exec(text) ?? []
  // Without quotes the shell splits the value, and its other words would be shown as missing files.
  if (value === undefined || /^(basic|bearer)\s*$/i.test(value))
    throw new NdfileError('usage', `a header needs a name and a whole value, in quotes: ${HEADER_FORM}.`)
  return [...earlier, [name, value]]
}

/** The library counts in milliseconds. */
function parseSeconds(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0) return 1000 * Number(text)
  throw new NdfileError('usage', '--timeout takes a number of seconds, or 0 for no limit.')
}

function checkArguments(command: Command): void {
  const flags = command.opts<ReadOptions>()
  // As curl spells it, the header would be shown as a missing file.
  if (flags.header && command.args.some((file) => /^[\w-]{2,}: /.test(file) && !existsSync(file)))
    throw new NdfileError(
      'usage',
      `--header is about the first row of a table. For HTTP, use ${HEADER_FORM}.`,
    )
  checkOneOrigin(command.args, flags)
}

export function remoteFlags(command: Command): Command {
  return command
    .addOption(
      new HeaderOption(
        '--http-header <header>',
        "'Name: value', sent only to the URL's own origin; repeatable",
      ).argParser(parseHeader),
    )
    .option(
      '--timeout <seconds>',
      'how long a server may stay silent; default 30, 0 for no limit',
      parseSeconds,
    )
    .hook('preAction', checkArguments)
}

/** Commander quotes the argument that it rejects, which may be a signed URL, or a mistyped flag with a key. */
export function withoutQuotedSecrets(message: string, args: readonly string[]): string {
  const urls = args.flatMap((arg) => /[a-z][a-z\d+.-]+:\/\/.*/is.exec(arg) ?? [])
  return urls
    .sort((a, b) => b.length - a.length)
    .reduce((text, url) => text.replaceAll(url, () => withoutSecrets(url)), message)
    .replace(/(?<=unknown option '-[\w-]+)[^\w'-].*'/s, "'")
}
