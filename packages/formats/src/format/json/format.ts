import { once } from '../../base/once'
import type { Target } from '../format'

export const json: Target = {
  name: 'json',
  extensions: ['.json'],
  writer: once(() => import('./write')),
}
