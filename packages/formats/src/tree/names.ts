export const NAMES_LISTED = 12

/** Names for a message, cut short where there are many. They may be only the first of `count`. */
export function listNames(names: readonly string[], count = names.length): string {
  const rest = count - NAMES_LISTED
  return names.slice(0, NAMES_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '')
}

/** The name that `typed` is most likely a slip for, by its whole path or by its last part. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const wanted = typed.toLowerCase()
  let nearest: string | undefined
  let least = Math.ceil(wanted.length / 3) + (wanted.length > 1 ? 1 : 0)
  for (const name of names) {
    const forms = [name, name.slice(name.lastIndexOf('/') + 1)].filter(
      (form) => Math.abs(form.length - wanted.length) < least,
    )
    const distance = Math.min(...forms.map((form) => editDistance(wanted, form.toLowerCase())))
    if (distance < least) [nearest, least] = [name, distance]
  }
  return nearest
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(row[j] + (a[i] === b[j] ? 0 : 1), row[j + 1] + 1, next[j] + 1))
    row = next
  }
  return row[b.length]
}

/** Where the search for each name goes on, since thousands of FITS units may all be SCI. No name is ever given back. */
const nextNumbers = new WeakMap<Set<string>, Map<string, number>>()

/** `name`, or the first of `name_2`, `name_3`, … that is free and at most `maxLength` long. Takes it. */
export function claimName(name: string, taken: Set<string>, maxLength = Number.POSITIVE_INFINITY): string {
  let candidate = name.slice(0, maxLength)
  if (taken.has(candidate)) {
    const [stem, numbers] = [candidate, nextNumbers.get(taken) ?? new Map<string, number>()]
    let n = numbers.get(stem) ?? 2
    for (; taken.has(candidate); n++) candidate = `${stem.slice(0, maxLength - `_${n}`.length)}_${n}`
    nextNumbers.set(taken, numbers.set(stem, n))
  }
  taken.add(candidate)
  return candidate
}

/** Makes repeated names unique. As in NumPy and MATLAB, the last holder of a name is the one that keeps it. */
export function lastKeepsName(names: readonly string[], warn: (message: string) => void): string[] {
  const owners = new Map(names.map((name, index) => [name, index]))
  const taken = new Set(names)
  return names.map((name, index) => {
    if (owners.get(name) === index) return name
    const other = claimName(name, taken)
    warn(`the file has "${name}" more than once; an earlier one is read as "${other}"`)
    return other
  })
}
