// Adds and removes the arguments of a call, keeping its layout.
import type { Span } from '../../../core/language/outputs.ts';
import type { CellEdit } from '../../host.ts';
import type { Call } from './nodes.ts';
import { columnAt } from './numerals.ts';
import { type Site, inside, replace } from './script.ts';

const LINE_WIDTH = 80;

/** Text for after the item that ends at `end`: a comma and the item, on a new line if need be. */
export function appended(text: string, first: number, end: number, item: string): string {
  const lines = item.split('\n');
  if (lines.length === 1 && columnAt(text, end) + item.length + 3 <= LINE_WIDTH) return `, ${item}`;
  const line = text.slice(end - columnAt(text, end), end);
  const wrapped = text.slice(first, end).includes('...');
  const indent = ' '.repeat(wrapped ? line.search(/\S/) : columnAt(text, first));
  return `, ...\n${indent}${lines.join(`\n${indent}`)}`;
}

/** Adds an item to a list in brackets, whose closing bracket ends `list`. */
export function addItem(list: Site<Span>, items: readonly Span[], item: string): CellEdit {
  const last = items.at(-1);
  const end = last?.to ?? list.node.to - 1;
  const insert = last ? appended(list.cell.text, items[0].from, end, item) : item;
  return replace(inside(list, { from: end, to: end }), insert);
}

/** Removes an item with one of its separators. A line break stays with what follows it. */
export function removeItem(list: Site<Span>, items: readonly Span[], item: Span): CellEdit {
  const before = items.findLast((other) => other.to <= item.from);
  const after = items.find((other) => other.from >= item.to);
  const breaks = after && list.cell.text.slice(item.to, after.from).includes('\n');
  const span =
    before && (breaks || !after)
      ? { from: before.to, to: item.to }
      : { from: item.from, to: after?.from ?? item.to };
  return replace(inside(list, span), '');
}

export function addArgument(call: Site<Call>, name: string, value: string): CellEdit {
  const indented = value.replaceAll('\n', `\n${' '.repeat(name.length + 1)}`);
  return addItem(call, call.node.args, `${name}=${indented}`);
}
