/** The library decodes and sorts these as we do. */
export function isAsciiName(name: string): boolean {
  return /^[ -~]+$/.test(name)
}

/**
 * The library lists links and attributes by name, unless their order of creation is indexed; `items` must then be in it.
 * Absent unless the names differ and are ASCII.
 */
export function asListed<Item extends { readonly name: string }>(
  items: Item[],
  isIndexed: boolean,
): Item[] | undefined {
  if (!items.every(({ name }) => isAsciiName(name))) return undefined
  if (items.length < 2) return items
  if (new Set(items.map(({ name }) => name)).size < items.length) return undefined
  return isIndexed ? items : items.sort((a, b) => (a.name < b.name ? -1 : 1))
}
