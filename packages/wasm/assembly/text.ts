/** Reads tables of text. `formats/src/format/text/machine.ts` declares these functions. */
export { reserve } from './memory'
export { classify } from './text/cell'
export { latestValue } from './text/number'
export { putRows } from './text/records'
export { scanRows } from './text/rows'
