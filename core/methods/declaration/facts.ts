// A field in words, for hover help and the reference. It imports no solver, so the page may load it.
import type { FieldInfo } from './field.ts';

/** A field's rules say whether it is whole or symmetric. */
const KINDS: Partial<Record<FieldInfo['kind'], string>> = {
  wholeNumber: 'number',
  flag: 'true or false',
  symmetric: 'matrix',
  record: 'struct',
};

export function shapeOf({ kind, shape }: FieldInfo): string {
  const name = KINDS[kind] ?? kind;
  if (kind === 'labels') return `list of ${shape[0]} texts`;
  if (shape.length === 1) return `${name} of ${shape[0]}`;
  const sizes = shape.map((size) => (String(size).includes('+') ? `(${size})` : size));
  return `${sizes.join('×')} ${name}`.trim();
}

export function factsOf(field: FieldInfo): string[] {
  const { choices, rules, required, fallback, perStep } = field;
  return [
    choices ? `one of ${choices.map((choice) => `"${choice}"`).join(', ')}` : shapeOf(field),
    ...rules,
    ...(perStep === undefined ? [] : [`or a list of ${perStep}, one for each step`]),
    required ? 'required' : `default: ${fallback ?? 'none'}`,
  ];
}

/** Every field, and after a record those inside it, named as `specs.bound`. A model's are told once, elsewhere. */
export function withInnerFields(
  fields: Readonly<Record<string, FieldInfo>>,
  prefix = '',
): [name: string, field: FieldInfo][] {
  return Object.entries(fields).flatMap(([name, field]): [string, FieldInfo][] => [
    [prefix + name, field],
    ...withInnerFields((name === 'plant' ? undefined : field.fields) ?? {}, `${prefix}${name}.`),
  ]);
}

/** One line of Markdown on a method's aliases, or nothing. */
export function otherNamesOf(aliases: Readonly<Record<string, string>> = {}): string {
  const pairs = Object.entries(aliases).map(([other, chosen]) => `\`${other}\` for \`${chosen}\``);
  return pairs.length > 0 ? `Other names that work: ${pairs.join(', ')}.` : '';
}
