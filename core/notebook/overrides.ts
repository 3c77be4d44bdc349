import { FormatError } from '../formats/errors.ts';
import { analyse, parse } from '../language/syntax/index.ts';
import { nearestName } from '../methods/index.ts';
import type { Block } from './markdown.ts';

const lineBreaksIn = (text: string): number => text.split('\n').length - 1;

/** The expression alone, without a semicolon or comment that would swallow what follows it. */
function readExpression(name: string, given: string): string {
  const source = `${name} = ${given}`;
  const { statements, problem } = parse(source);
  const definition = analyse(source).definitions.at(0);
  if (problem || statements.length !== 1 || definition?.name !== name || !definition.value) {
    const reason = problem?.message ?? 'It must be one name and one expression.';
    throw new FormatError(`Cannot set ${name}=${given}. ${reason}`);
  }
  return source.slice(definition.value.from, definition.value.to);
}

/**
 * Gives a name another value at its first plain assignment, so that all that is computed from it
 * follows. A name that is read but never assigned is assigned at the top. Lines keep their numbers.
 */
export function override(blocks: readonly Block[], name: string, given: string): Block[] {
  const expression = readExpression(name, given);
  const analyses = blocks.map((block) => analyse(block.text));
  for (const [i, { text }] of blocks.entries()) {
    const span = analyses[i].definitions.find((found) => found.name === name && found.value)?.value;
    if (!span) continue;
    const lost = lineBreaksIn(text.slice(span.from, span.to)) - lineBreaksIn(expression);
    const value = '...\n'.repeat(Math.max(0, lost)) + expression;
    return blocks.with(i, {
      ...blocks[i],
      text: text.slice(0, span.from) + value + text.slice(span.to),
    });
  }

  const assigned = analyses.flatMap(({ definitions }) => definitions.map((found) => found.name));
  if (assigned.includes(name)) {
    throw new FormatError(
      `Cannot set ${name}: it has no plain "${name} = ..." outside a loop or branch.`,
    );
  }
  if (analyses.some(({ reads }) => reads.includes(name))) {
    return [{ kind: 'code', text: `${name} = ${expression};`, flags: [], line: 0 }, ...blocks];
  }
  const nearest = nearestName(name, assigned);
  const hint = nearest ? ` Did you mean ${nearest}?` : '';
  throw new FormatError(`Cannot set ${name}: the notebook has no such variable.${hint}`);
}
