import { isInteger, isNumber, storedBytes } from '@ndfile/core'
import type { VariableNode } from '../../tree/nodes'
import { marking } from '../../tree/undefined'
import type { Header } from './header'
import { exactConversion, floatConversion, type Scaling } from './scaling'

export function imageScaling(header: Header, unscaled: boolean): Scaling {
  const [scale = 1, zero = 0] = unscaled ? [] : [header.number('BSCALE'), header.number('BZERO')]
  const isTiled = header.get('ZIMAGE') === true
  return { scale, zero, blank: (isTiled ? header.integer('ZBLANK') : undefined) ?? header.integer('BLANK') }
}

/** The physical values of an image of big-endian stored ones, in the types that Astropy gives. */
export function scaledImage(stored: VariableNode, header: Header, unscaled: boolean): VariableNode {
  const { type } = stored
  if (!isNumber(type)) return stored
  const scaling = imageScaling(header, unscaled)
  const exact = exactConversion(type, scaling)
  const isPlain = exact?.type === type
  if (isPlain && (unscaled || !isInteger(type) || scaling.blank === undefined))
    return { ...stored, attrs: marking(exact.marker) }
  const single = type.dtype === 'float32' || type.itemSize <= 2
  const conversion =
    exact && !isPlain ? exact : floatConversion(type, scaling, single ? 'float32' : 'float64')
  return {
    ...stored,
    type: conversion.type,
    attrs: marking(conversion.marker),
    read: async (region) => conversion.convert(storedBytes(await stored.read(region))),
  }
}
