import { addAppend } from './append'
import { addCheck } from './check'
import { addConvert } from './convert'
import { addDiff } from './diff'
import { addInfo } from './info'
import { addPlot } from './plot'
import { addShow } from './show'
import { addStats } from './stats'
import { addView } from './view'

export const COMMANDS = new Map([
  ['info', addInfo],
  ['show', addShow],
  ['convert', addConvert],
  ['append', addAppend],
  ['stats', addStats],
  ['diff', addDiff],
  ['check', addCheck],
  ['plot', addPlot],
  ['view', addView],
])
