import type { TreeNode } from '@ndfile/formats'
import type { Caption, Content, Values } from '../protocol'

/** An array or a table, cut down to what a browser can draw. */
export interface View extends Content {
  values(selection?: string): Promise<Values>
  caption(selection?: string): Omit<Caption, 'part'>
  /** What a selection stands for in the file, with nothing left out. */
  inFull(selection?: string): Promise<TreeNode>
}

export function counted(count: number): string {
  return count.toLocaleString('en-US')
}

export function subscript(slice: string): string {
  return slice === '' ? '' : `[${slice}]`
}
