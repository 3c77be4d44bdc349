import { type Bounds, describeBounds, requireBounds } from './bounds.ts';
import { type Field, defineField } from './field.ts';
import { describe, readNumbers } from './given.ts';
import { invalid } from './refusal.ts';
import { nearestName } from './spelling.ts';

export function number(help: string, bounds: Bounds = {}): Field<number, number> {
  const kind = bounds.whole ? 'wholeNumber' : 'number';
  return defineField({ kind, help, rules: describeBounds(bounds) }, (given, name) => {
    const { values } = readNumbers(given, name);
    if (values.size !== 1) {
      throw invalid(name, `${name} must be one number, but it is ${describe(given)}.`);
    }
    return requireBounds(values, name, bounds).get(0, 0);
  });
}

export function wholeNumber(help: string, bounds: Bounds = {}): Field<number, number> {
  return number(help, { ...bounds, whole: true });
}

export function flag(help: string): Field<boolean, boolean> {
  return defineField({ kind: 'flag', help }, (given, name) => {
    if (typeof given === 'boolean' || given === 0 || given === 1) return Boolean(given);
    throw invalid(name, `${name} must be true or false, but it is ${describe(given)}.`);
  });
}

export function text(help: string): Field<string, string> {
  return defineField({ kind: 'text', help }, (given, name) => {
    if (typeof given === 'string') return given;
    throw invalid(name, `${name} must be text, but it is ${describe(given)}.`);
  });
}

export function choice<const Choice extends string>(
  choices: readonly Choice[],
  help: string,
): Field<Choice, Choice> {
  return defineField({ kind: 'choice', help, choices }, (given, name) => {
    const chosen = choices.find((option) => option === given);
    if (chosen !== undefined) return chosen;
    const listed = choices.map((option) => `"${option}"`).join(', ');
    const nearest = typeof given === 'string' ? nearestName(given, choices) : undefined;
    const hint = nearest ? ` Did you mean "${nearest}"?` : '';
    throw invalid(name, `${name} must be one of ${listed}, but it is ${describe(given)}.${hint}`);
  });
}
