import { distance } from 'fastest-levenshtein';

/** The known name that the user most likely meant, if one is close. */
export function nearestName(typed: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits < least && edits < typed.length) {
      nearest = name;
      least = edits;
    }
  }
  return nearest;
}
