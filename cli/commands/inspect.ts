import type { Data } from '../../core/formats/data.ts';
import { Ambiguity, type Choices } from '../../core/formats/errors.ts';
import { valueToJson } from '../../core/language/json.ts';
import { type NamedData, readVariables } from '../../core/notebook/data-file.ts';
import { readBytes } from '../files.ts';
import { EXIT, type Exit, UsageError, printJson } from '../output.ts';

const SETTLE: Record<keyof Choices, string> = {
  decimal: 'Give --decimal point or --decimal comma.',
  header: 'Give --header yes or --header no.',
  index: 'Give --index yes or --index no.',
  empty: 'Fill it in, or give --empty zero or --empty nan.',
};

/** A logical matrix is printed as 0 and 1, so that it can be given to `solve` as it is. */
function withoutLogicals(data: Data): Data {
  if (data.kind === 'array') return data.type === 'logical' ? { ...data, type: 'double' } : data;
  if (data.kind === 'cell') return { ...data, items: data.items.map(withoutLogicals) };
  const fields = [...data.fields].map(
    ([name, items]) => [name, items.map(withoutLogicals)] as const,
  );
  return { ...data, fields: new Map(fields) };
}

async function read(fileName: string, choices: Choices): Promise<NamedData> {
  try {
    return readVariables({ content: await readBytes(fileName), fileName, choices });
  } catch (error) {
    throw error instanceof Ambiguity
      ? new UsageError(`${error.message} ${SETTLE[error.choice]}`)
      : error;
  }
}

export async function inspect(file: string, choices: Choices): Promise<Exit> {
  const { variables, notes } = await read(file, choices);
  for (const note of notes) console.error(`${file}: note: ${note}`);
  printJson({
    variables: variables.map(({ name, value }) => ({
      name,
      size: value.dims,
      value: valueToJson(withoutLogicals(value)),
    })),
  });
  return EXIT.done;
}
