/** xarray opens a group only if each name of an axis has one length in it, which an append can undo. */
import type { Dims, Shape } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { listNames } from '../../tree/names'
import { joinPath } from '../../tree/nodes'
import { PHONY } from '../../tree/scale-marks'
import type { Catalog, Described } from './catalog'
import { storedNames } from './conventions'
import { isList } from './json'

export class AxisNames {
  /** The arrays that have an axis of each name, with its length. */
  readonly #uses = new Map<string, { array: string; length: number }[]>()
  #next = 0

  static async within(catalog: Catalog, group: string, except?: string): Promise<AxisNames> {
    const names = new AxisNames()
    for (const array of (await catalog.candidates(group)) ?? []) {
      const path = joinPath(group, array)
      const described = path === except ? undefined : await catalog.describe(path).catch(() => undefined)
      const shape = described?.array?.shape
      if (!described || !isList(shape)) continue
      for (const [axis, name] of storedNames(described).entries())
        if (name !== null)
          names.#uses.set(name, [...(names.#uses.get(name) ?? []), { array, length: Number(shape[axis]) }])
    }
    return names
  }

  /** Those of the other arrays in an array's group. */
  static beside(catalog: Catalog, path: string): Promise<AxisNames> {
    return AxisNames.within(catalog, path.replace(/\/?[^/]*$/, ''), path)
  }

  fresh(taken: Dims = []): string {
    while (this.#uses.has(PHONY + this.#next) || taken.includes(PHONY + this.#next)) this.#next++
    return PHONY + this.#next++
  }

  compare(dims: Dims, shape: Shape, array: string, scope: Scope): void {
    for (const [axis, name] of dims.entries()) {
      const others = (this.#uses.get(name ?? '') ?? []).filter(({ length }) => length !== shape[axis])
      if (others.length > 0)
        scope.warn(
          `the axis ${name} of ${array} now has the length ${shape[axis]}, and xarray opens the store only once it has that in ${listNames(others.map((use) => use.array))} too`,
        )
    }
  }

  /** New names, where the first axis shared one that was only made up from its length. */
  afterGrowth(described: Described, shape: Shape, array: string, scope: Scope): Dims | undefined {
    const dims = storedNames(described)
    const [first, ...rest] = dims
    if (first?.startsWith(PHONY))
      return this.#uses.has(first) || rest.includes(first) ? [this.fresh(dims), ...rest] : undefined
    this.compare(dims.slice(0, 1), shape, array, scope)
    return undefined
  }
}
