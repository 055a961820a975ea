/** Old programs loop with a `go to` that leads back. Each such stretch becomes a loop without a count. */
import { NdfileError } from '@ndfile/core'
import { blocksOf, flattened, type Loop, type Statement } from './statements'

const leadsTo = (statement: Statement, label: string): boolean =>
  flattened(statement).some((each) => each.kind === 'goto' && each.target === label)

/** Rewrites `body` in place. Later labels come first, so that stretches which overlap end up nested. */
export function loopsForJumpsBack(body: Statement[]): void {
  for (const block of body.flatMap(blocksOf)) loopsForJumpsBack(block.body)
  for (let at = body.length - 1; at >= 0; at--) {
    const start = body[at]
    if (start.kind !== 'label') continue
    const last = body.findLastIndex((statement) => leadsTo(statement, start.label))
    if (last < at) continue
    const loop: Loop = { kind: 'loop', place: start.place, body: [] }
    const stretch = body.splice(at + 1, last - at, loop)
    loop.body = [...cycling(stretch, start.label, loop), { kind: 'exit', target: loop }]
    const isEntered = (inner: Statement): boolean =>
      inner.kind === 'label' && body.some((other) => other !== loop && leadsTo(other, inner.label))
    if (stretch.flatMap(flattened).some(isEntered))
      throw new NdfileError(
        'usage',
        `${start.place}: one \`go to\` leads back here, and another into the middle of that loop. Write it with \`do\` and \`exit\`.`,
      )
  }
}

function cycling(body: readonly Statement[], label: string, loop: Loop): Statement[] {
  for (const block of body.flatMap(blocksOf)) block.body = cycling(block.body, label, loop)
  return body.map((statement) =>
    statement.kind === 'goto' && statement.target === label ? { kind: 'cycle', target: loop } : statement,
  )
}
