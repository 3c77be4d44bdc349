// A data file as variables of the language. It loads the readers, so index.ts leaves it out.
import type { Data } from '../formats/data.ts';
import { type Choices, quoted } from '../formats/errors.ts';
import { Names } from '../formats/names.ts';
import { type DataFile, readData } from '../formats/read.ts';

export interface DataSource {
  content: Uint8Array | string;
  /** Names a matrix that has no name of its own. */
  fileName?: string;
  choices?: Choices;
}

export interface NamedData extends Omit<DataFile, 'found'> {
  variables: { name: string; value: Data }[];
}

const MOST_RENAMINGS = 20;

export function readVariables({ content, fileName = '', choices }: DataSource): NamedData {
  const { found, notes, ...file } = readData(content, choices);
  const renamings = new Set<string>();

  function rename(given: string, names: Names, fallback: string): string {
    const name = names.take(given, fallback);
    if (name !== given) renamings.add(`${quoted(given)} is named ${name}.`);
    return name;
  }

  function withValidFields(data: Data): Data {
    if (data.kind === 'array') return data;
    if (data.kind === 'cell') return { ...data, items: data.items.map(withValidFields) };
    const names = new Names();
    const fields = [...data.fields].map(
      ([given, items]) => [rename(given, names, 'field'), items.map(withValidFields)] as const,
    );
    return { ...data, fields: new Map(fields) };
  }

  const stem = fileName.replace(/^.*[/\\]/, '').replace(/\.\w+$/, '');
  const names = new Names();
  const variables = found.map(({ name, value }) => ({
    name: name ? rename(name, names, 'data') : names.take(stem, 'data'),
    value: withValidFields(value),
  }));
  return { ...file, notes: [...notes, ...[...renamings].slice(0, MOST_RENAMINGS)], variables };
}
