/**
 * The items that have every word of the query, in the name or else in the description. Those whose
 * name is, starts with or holds the query come first.
 */
export function search<Item>(
  items: readonly Item[],
  query: string,
  textsOf: (item: Item) => readonly [name: string, description?: string],
): Item[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const ranked = items.map((item) => {
    const [name, description = ''] = textsOf(item).map((text) => text?.toLowerCase() ?? '');
    const tests = [
      name === wanted,
      name.startsWith(wanted),
      words.every((word) => name.includes(word)),
      words.every((word) => name.includes(word) || description.includes(word)),
    ];
    return { item, rank: tests.indexOf(true) };
  });
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
