/** Random groups, the form of radio interferometry: each is some parameters and an array, all of one type. */
import { type Shape, sizeOf } from '@ndfile/core'
import type { VariableNode } from '../../tree/nodes'
import { pixelType } from './hdu'
import { damaged } from './header'
import { imageScaling } from './image'
import { columnConversion } from './scaling'
import { type Column, type TableContext, tableVariable } from './table'

const MOST_PARAMETERS = 999

/** A record for each group, as in Astropy: a name that repeats gains a `_` before it, and the array is `DATA`. */
export function randomGroups(context: TableContext): VariableNode {
  const { header } = context.hdu
  const stored = pixelType(header, 'BITPIX')
  const count = header.count('PCOUNT', 0)
  if (count > MOST_PARAMETERS)
    throw damaged(`PCOUNT is ${count}, and a group has at most ${MOST_PARAMETERS} parameters`)

  const taken = new Set<string>()
  function place(wanted: string, index: number, shape: Shape): Omit<Column, 'type' | 'convert'> {
    let name = wanted
    while (taken.has(name.toUpperCase())) name = `_${name}`
    taken.add(name.toUpperCase())
    return { name, shape, offset: index * stored.itemSize, width: sizeOf(shape) * stored.itemSize }
  }

  const parameters = Array.from({ length: count }, (_, index): Column => {
    const number = index + 1
    const [scale = 1, zero = 0] = context.unscaled
      ? []
      : [header.number(`PSCAL${number}`), header.number(`PZERO${number}`)]
    return {
      ...place(header.text(`PTYPE${number}`) || `col${number}`, index, []),
      ...columnConversion(stored, { scale, zero }),
    }
  })
  const data = {
    ...place('DATA', count, header.axes('NAXIS').slice(0, -1)),
    ...columnConversion(stored, imageScaling(header, context.unscaled)),
  }
  return tableVariable(context, [...parameters, data], {
    rows: header.count('GCOUNT', 1),
    rowSize: data.offset + data.width,
  })
}
