/** ASCII, which the library decodes and sorts as we do. */
export function isPlainName(name: string): boolean {
  return /^[ -~]+$/.test(name)
}

/**
 * The library lists links and attributes by name, unless their order of creation is indexed; `items` must then be in it.
 * Absent unless the names differ and are plain.
 */
export function asListed<Item extends { readonly name: string }>(
  items: Item[],
  isIndexed: boolean,
): Item[] | undefined {
  if (!items.every(({ name }) => isPlainName(name))) return undefined
  if (items.length < 2) return items
  if (new Set(items.map(({ name }) => name)).size < items.length) return undefined
  return isIndexed ? items : items.sort((a, b) => (a.name < b.name ? -1 : 1))
}
