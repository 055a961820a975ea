// A CommonJS file finds the types too.
import { array } from 'ndfile'
import type { NDArray } from 'ndfile/core'

export const x: NDArray<'float64'> = array([1])
// @ts-expect-error the elements are numbers
export const text: string = x.get(0)
