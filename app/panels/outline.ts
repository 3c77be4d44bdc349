import type { CellId, Notebook } from '../../core/notebook/index.ts';
import { type Heading, headingsOf } from '../prose/markdown.ts';
import { HEADINGS } from '../prose/sections.ts';
import { cursor } from '../state/cursor.svelte.ts';

export interface Section extends Heading {
  cell: CellId;
  /** Among the headings of its cell. */
  index: number;
}

const known = new WeakMap<object, Section[]>();

export function sectionsOf({ cells }: Notebook): Section[] {
  return cells.flatMap((cell) => {
    if (cell.kind !== 'prose') return [];
    const sections =
      known.get(cell) ??
      headingsOf(cell.text).map((heading, index) => ({ ...heading, cell: cell.id, index }));
    known.set(cell, sections);
    return sections;
  });
}

export function headingOf({ cell, index }: Section): Element | undefined {
  return document.querySelectorAll(`[data-cell="${cell}"] ${HEADINGS}`)[index];
}

export function goToSection(section: Section): void {
  cursor.select(section.cell);
  requestAnimationFrame(() => headingOf(section)?.scrollIntoView());
}
