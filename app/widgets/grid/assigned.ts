// Finds the right-hand side of `name = ...` again, after its cell has been edited.
import type { Span } from '../../../core/language/outputs.ts';
import type { Assignment } from '../../../core/language/syntax/index.ts';
import { parse } from '../../../core/language/syntax/index.ts';
import type { CellText } from '../../host.ts';
import { contains } from '../text/nodes.ts';
import { type Site } from '../text/script.ts';

function assignmentsTo(name: string, text: string): Assignment[] {
  return parse(text)
    .statements.filter((statement) => statement.kind === 'assignment')
    .filter(({ targets, operator }) => {
      const [{ name: target, accessors }] = targets;
      return targets.length === 1 && target === name && accessors.length === 0 && !operator;
    });
}

/** `span` is the statement in `old`, an earlier text of the cell. */
export function assignedValue(
  cell: CellText,
  name: string,
  old: string,
  span: Span,
): Site | undefined {
  const ordinal = assignmentsTo(name, old).findIndex(({ value }) => contains(span, value));
  const node = ordinal < 0 ? undefined : assignmentsTo(name, cell.text).at(ordinal)?.value;
  return node && { cell, node };
}
