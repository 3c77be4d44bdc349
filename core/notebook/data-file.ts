// A data file as variables of the language. It loads the readers, so index.ts leaves it out.
import type { Data } from '../formats/data.ts';
import { type Choices, quoted } from '../formats/errors.ts';
import { type DataFile, readData } from '../formats/read.ts';
import { isKeyword } from '../language/syntax/keywords.ts';

export interface DataSource {
  content: Uint8Array | string;
  /** Names a matrix that has no name of its own. */
  fileName?: string;
  choices?: Choices;
}

export interface NamedData extends Omit<DataFile, 'found'> {
  variables: { name: string; value: Data }[];
}

/** The nearest name that MATLAB and the language both accept. */
export function variableName(wanted: string, fallback: string): string {
  const words = wanted.normalize('NFKD').replace(/\p{M}/gu, '').match(/\w+/g);
  const name = words?.join('_').slice(0, 60) ?? fallback;
  return /^[A-Za-z]/.test(name) && !isKeyword(name) ? name : `${fallback}_${name}`;
}

export function readVariables({ content, fileName = '', choices }: DataSource): NamedData {
  const { found, notes, ...file } = readData(content, choices);
  const stem = fileName.replace(/^.*[/\\]/, '').replace(/\.\w+$/, '');
  const lastSuffix = new Map<string, number>();
  const variables = found.map(({ name: given, value }) => {
    const base = variableName(given ?? stem, 'data');
    let name = base;
    while (lastSuffix.has(name)) {
      const suffix = (lastSuffix.get(base) ?? 1) + 1;
      lastSuffix.set(base, suffix);
      name = `${base}_${suffix}`;
    }
    lastSuffix.set(name, 1);
    if (given && given !== name && notes.length < 50)
      notes.push(`${quoted(given)} is named ${name}.`);
    return { name, value };
  });
  return { ...file, notes, variables };
}
