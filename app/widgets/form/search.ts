import type { MethodInfo } from '../../../core/methods/index.ts';
import type { MethodFamily } from '../../host.ts';

/** Lower is better: a word counts most in a name or title. Infinity if a word is missing. */
function rank(method: MethodInfo, family: string, words: readonly string[]): number {
  const places = [
    `${method.name} ${method.title}`,
    `${family} ${method.summary}`,
    `${Object.keys(method.fields).join(' ')} ${method.sources.join(' ')}`,
  ].map((text) => text.toLowerCase());
  return words.reduce((sum, word) => {
    const place = places.findIndex((text) => text.includes(word.replace(/(?<=...)s$/, '')));
    return sum + (place < 0 ? Infinity : place);
  }, 0);
}

/** With no query, the families as they are. Otherwise one list, best match first. */
export function searchMethods(
  families: readonly MethodFamily[],
  query: string,
): readonly MethodFamily[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return families.filter(({ methods }) => methods.length > 0);
  const methods = families
    .flatMap(({ title, methods }) =>
      methods.map((method) => ({ method, rank: rank(method, title, words) })),
    )
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ method }) => method);
  return methods.length > 0 ? [{ title: 'Matches', methods }] : [];
}
