export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}
export const rounded = (value) => Math.round(value).toLocaleString('en')
const line = (cells) => `| ${cells.join(' | ')} |`

export const HEADING = [
  '| job | ndfile, ms | first call, ms | Python, ms | ratio | goal | floor, ms, warm / first | whole process, ms, ours / Python | whole ratio | peak MiB, ours / Python | JavaScript peers, ms |',
  '|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|',
].join('\n')

const ratioOf = ({ ours, theirs }, figure) => ours[figure] / theirs[figure]
const isMissed = ({ ours, theirs, peers, goal }) =>
  [theirs, ...peers.filter(({ setsGoal }) => setsGoal)].some(({ warm }) => ours.warm / warm > goal)

/** `allowance` is for loading h5wasm. */
const firstRatio = ({ ours, allowance }) => (ours.first - allowance) / ours.warm
const FIRST_GOAL = 1.5

export function row(result) {
  const { label, goal, ours, theirs, floor, peers } = result
  const both = (figure) => `${rounded(ours[figure])} / ${rounded(theirs[figure])}`
  return line([
    ours.size === theirs.size ? label : `${label} (${ratioOf(result, 'size').toFixed(2)} × the size)`,
    rounded(ours.warm),
    `${rounded(ours.first)} (${firstRatio(result).toFixed(1)} ×)`,
    rounded(theirs.warm),
    ratioOf(result, 'warm').toFixed(2),
    `${goal}${isMissed(result) ? ' (missed)' : ''}`,
    floor ? `${rounded(floor.warm)} / ${rounded(floor.first)}` : '',
    both('whole'),
    ratioOf(result, 'whole').toFixed(2),
    both('peak'),
    peers.map(({ who, warm }) => `${who} ${rounded(warm)}`).join(', '),
  ])
}

function spread(results, figure) {
  const ranked = results.toSorted((a, b) => ratioOf(a, figure) - ratioOf(b, figure))
  const logs = results.reduce((sum, result) => sum + Math.log(ratioOf(result, figure)), 0)
  const named = (result) => `${ratioOf(result, figure).toFixed(2)} (${result.name})`
  return [Math.exp(logs / results.length).toFixed(2), named(ranked[0]), named(ranked.at(-1))]
}

/** A line for each suite, and one for all jobs where there are several suites. */
export function summary(results) {
  const suites = [...new Set(results.map(({ suite }) => suite))]
  const groups = suites.map((name) => [name, results.filter(({ suite }) => suite === name)])
  if (groups.length > 1) groups.push(['all', results])
  return [
    '| jobs | goals met | geometric mean | best | worst | whole process: geometric mean | best | worst | first calls within 1.5 × | their median |',
    '|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|',
    ...groups.map(([name, group]) =>
      line([
        name,
        `${group.length - group.filter(isMissed).length} of ${group.length}`,
        ...spread(group, 'warm'),
        ...spread(group, 'whole'),
        `${group.filter((result) => firstRatio(result) <= FIRST_GOAL).length} of ${group.length}`,
        median(group.map(firstRatio)).toFixed(1),
      ]),
    ),
  ].join('\n')
}
