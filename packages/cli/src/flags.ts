/** The flags that several commands share. Their camel-cased names are the library's option names. */
import { readFileSync } from 'node:fs'
import { messageOf } from '@ndfile/core'
import { FORMAT_NAMES, SOURCE_NAMES } from '@ndfile/formats/listing'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { remoteFlags } from './remote'

export function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Expected a number.')
}

function textOrFile(text: string): string {
  try {
    return text.startsWith('@') ? readFileSync(text.slice(1), 'utf8') : text
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`)
  }
}

function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

export function inputFlags(command: Command): Command {
  command
    .optionsGroup('Describe the input:')
    .option('--from <format>', `one of ${SOURCE_NAMES}; default: detected`)
    .option(
      '--dtype <type|@file>',
      "raw data's type: float32, '>i2', t:f8,pos:3f4, or a C struct",
      textOrFile,
    )
    .option('--shape <shape>', 'its shape; one length may be -1')
    .addOption(new Option('--layout <layout>', 'row-major (C) or column-major (F)').choices(['C', 'F']))
    .option('--offset <bytes>', 'bytes to pass over at the start', parseNumber)
    .addOption(new Option('--byte-order <order>', 'for types that name none').choices(['little', 'big']))
    .option('--spec <text|@file>', "Fortran declarations and the file's write statements", textOrFile)
    .addOption(
      new Option('--access <access>', 'of a Fortran file').choices(['sequential', 'direct', 'stream']),
    )
    .option('--recl <bytes>', 'the record length of direct access', parseNumber)
    .option('--marker <bytes>', 'the size of a record marker: 4, 8 or 2', parseNumber)
    .option('--delimiter <char>', 'of text: a character, tab or whitespace')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--skip-rows <lines>', 'lines to pass over at the start', parseNumber)
    .option('--skip-footer <lines>', 'lines to pass over at the end', parseNumber)
    .option('--thousands <char>', 'the mark that groups digits: a character or space')
    .option('--widths <list>', 'the characters in each column: 3,8,4')
    .addOption(new Option('--dates [order]', 'read dates as datetime64').choices(['iso', 'dmy', 'mdy']))
    .option('--encoding <name>', 'such as utf-16le or shift_jis')
    .addOption(new Option('--quotes').hideHelp())
    .option('--no-quotes', 'take " as an ordinary character')
    .option('--unscaled', "a FITS file's stored values, without BSCALE and BZERO")
    .option('--unpack', "apply NetCDF's scale_factor, add_offset and _Unsigned, with NaN for missing values")
    .option('--follow-external', 'let an HDF5 file or a Zarr store lead to other files')
  return remoteFlags(command)
}

export function selectionFlag(command: Command): Command {
  return command.option('--var <name>', 'a variable or group, or a glob pattern; repeatable', repeatable)
}

export function transformFlags(command: Command): Command {
  return selectionFlag(command.optionsGroup('Choose and change, in this order:'))
    .option('--slice <slice>', "a part, in NumPy's syntax: '0:10, ::2'")
    .option('--reshape <shape>', 'a new shape, counted in C order: 3,-1')
    .option('--transpose', 'reverse the axes')
    .option('--add <number>', 'add to every value, in float64', parseNumber)
    .option('--scale <number>', 'multiply every value, in float64', parseNumber)
    .option('--pairs', 'take a last axis of 2 as real and imaginary parts')
    .option('--as <type|@file>', "cast: float32, '>i2', t:f8,pos:3f4", textOrFile)
    .option('--lossy', 'allow overflow, and the loss of fractions and imaginary parts')
}

export function outputFlags(command: Command): Command {
  return command
    .optionsGroup('Describe the output:')
    .option('--to <format>', `one of ${FORMAT_NAMES}; default: by extension`)
    .option('--name <name>', 'the name of the one variable being written')
    .addOption(new Option('--out-layout <layout>', 'row-major (C) or column-major (F)').choices(['C', 'F']))
    .addOption(
      new Option('--out-byte-order <order>', 'where the format has a choice').choices(['little', 'big']),
    )
    .option('--out-marker <bytes>', 'the size of a Fortran record marker; default 4', parseNumber)
    .option('--out-delimiter <char>', 'of text: a character, tab or space')
    .option('--no-formula-guard', 'write text as it is, even where a spreadsheet would run it')
    .addOption(
      new Option('--strings <form>', 'how an array of strings goes into .mat').choices(['char', 'cell']),
    )
    .option('--compress', 'compress with deflate')
    .option('--no-compress', 'write Zarr without compression; do not keep that of an HDF5 input')
    .option('--level <0-9>', 'the compression level; default 2', parseNumber)
    .option('--chunks <shape>', 'the shape of the chunks of HDF5 or Zarr: 64,64')
    .option('--shards <shape>', "the shape of Zarr 3's shards, each a file of several chunks")
    .addOption(
      new Option('--codec <name>', "Zarr's compression; default blosc").choices(['gzip', 'zstd', 'blosc']),
    )
    .option('--skip-unsupported', 'leave out what cannot be read or written, with a warning')
    .option('--sync', 'wait until the output is on the disk')
}
