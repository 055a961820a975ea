import { escapeUnprintable } from '@ndfile/core'
import type { Progress } from '@ndfile/formats'
import { humanSize } from './style'

/** Work that is over by then shows no bar at all. */
const FIRST_DRAW_MS = 400
const REDRAW_MS = 100
const BAR_WIDTH = 24

export const CLEAR_LINE = '\r\x1b[K'

function clock(seconds: number): string {
  const whole = Math.ceil(seconds)
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`
}

function barLine(fraction: number, facts: readonly string[], columns: number): string {
  const bar = '█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')
  const percent = `${Math.floor(100 * fraction)}%`.padStart(4)
  return `${bar} ${[percent, ...facts].join('  ')}`.slice(0, columns - 1)
}

export function progressLine({ done, total, name }: Progress, elapsedMs: number, columns: number): string {
  const rate = (1000 * done) / elapsedMs
  const facts = [
    `${humanSize(rate)}/s`,
    `${clock((total - done) / (rate || 1))} left`,
    escapeUnprintable(name),
  ]
  return barLine(total > 0 ? done / total : 1, facts, columns)
}

export interface FilesProgress {
  /** Of all the work. */
  readonly fraction: number
  readonly finished: number
  readonly files: number
}

export function filesLine(
  { fraction, finished, files }: FilesProgress,
  elapsedMs: number,
  columns: number,
): string {
  const left = fraction > 0 ? [`${clock((elapsedMs / 1000) * (1 / fraction - 1))} left`] : []
  return barLine(fraction, [`${finished}/${files} files`, ...left], columns)
}

type Draw = (line: (elapsedMs: number, columns: number) => string) => void

/** Gives `work` a way to draw on standard error, if that is a terminal. */
async function withBar(work: (draw?: Draw) => Promise<void>): Promise<void> {
  const { stderr } = process
  if (!stderr.isTTY) return work()
  const start = Date.now()
  let nextDraw = start + FIRST_DRAW_MS
  const clear = (): boolean => stderr.write(CLEAR_LINE)
  process.once('exit', clear)
  await work((line) => {
    if (Date.now() < nextDraw) return
    nextDraw = Date.now() + REDRAW_MS
    stderr.write(CLEAR_LINE + line(Date.now() - start, stderr.columns || 80))
  }).finally(clear)
}

/** Runs `work` with a bar that follows what it reports. */
export function withProgressBar(
  work: (onProgress?: (progress: Progress) => void) => Promise<void>,
): Promise<void> {
  return withBar((draw) => work(draw && ((progress) => draw((...view) => progressLine(progress, ...view)))))
}

/** Runs `work` with one bar for many files. It is drawn by the clock, since a parser may long be silent. */
export function withFilesBar(progress: () => FilesProgress, work: () => Promise<void>): Promise<void> {
  return withBar((draw) => {
    const timer = draw && setInterval(() => draw((...view) => filesLine(progress(), ...view)), REDRAW_MS / 2)
    return work().finally(() => clearInterval(timer))
  })
}
