/** What a scan is given, and what it learns of each column. */

/** `COLUMN` in `formats/src/format/text/machine.ts`. */
@unmanaged
export class Column {
  form: i32
  kinds: i32
  longest: i32
  texts: i32
  firstLine: i32
  firstStart: i32
  firstEnd: i32
  /** The line of its latest text. */
  latestLine: i32
}

/** `JOB` there. The first three move on with each row. */
@unmanaged
export class Job {
  position: usize
  line: i32
  slot: usize
  slotsEnd: usize
  /** A NUL follows the text. */
  text: usize
  textEnd: usize
  columns: usize
  width: i32
  delimiter: i32
  mark: i32
  quotes: i32
  /** The line from which `scanShortRows` is tried again, and how many lines that was put off by. */
  retryLine: i32
  wait: i32
}
