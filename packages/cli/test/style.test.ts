import { expect, test } from 'vitest'
import { displayWidth } from '../src/render/style'

test('the columns that text takes in a terminal', () => {
  expect(['ab', 'ＡＢ', 'ｱｲ', 'データ', '、。', 'e\u0301', '👩‍👩‍👧'].map(displayWidth)).toEqual([
    2, 4, 2, 6, 4, 1, 2,
  ])
})
