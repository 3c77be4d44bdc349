// Constraints that span several fields: a row of one matrix, such as a wall's normal, with its bound and its risk.
import type { CellEdit } from '../../host.ts';
import { withLine, withoutLine } from '../grid/table.ts';
import { type Entries, entriesOf, writeEntries } from '../text/entries.ts';
import { definitionOf, structFields } from '../text/follow.ts';
import type { Call } from '../text/nodes.ts';
import { matrixText, tabulate, transposed } from '../text/numerals.ts';
import { Locked, type Script, type Site, attempt, inside } from '../text/script.ts';
import type { FieldInfos, Sizes } from './shapes.ts';
import { allowedNumber } from './starters.ts';

/** The first field has a row for each constraint, and the others an entry or a column. */
export type Group = readonly [rows: string, ...others: string[]];

export function groupsOf(fields: FieldInfos): Group[] {
  const all = Object.entries(fields);
  return all.flatMap(([name, { kind, shape }], index): Group[] => {
    const count = shape.at(0);
    const fixedEarlier = all.slice(0, index).some(([, other]) => other.shape.includes(count ?? ''));
    if (kind !== 'matrix' || typeof count !== 'string' || count === shape[1] || fixedEarlier)
      return [];
    const others = all
      .slice(index + 1)
      .filter(
        ([, other]) =>
          (other.kind === 'table' || other.kind === 'vector') && other.shape.at(-1) === count,
      );
    return others.length > 0 ? [[name, ...others.map(([other]) => other)]] : [];
  });
}

/** A field's literal, turned so that it has a row for each constraint. */
export interface Block {
  field: string;
  site: Site;
  entries: Entries;
  /** It is the other way round in the text. */
  turned: boolean;
}

/** The fields of a group that list each constraint, or none if the rows themselves are computed. */
export function blocksOf(script: Script, call: Site<Call>, group: Group): Block[] {
  const given = structFields(call.node);
  const blocks: Block[] = [];
  for (const field of group) {
    const node = given.get(field)?.value;
    const site = node && attempt(() => definitionOf(script, inside(call, node)));
    const entries = site && !(site instanceof Locked) ? entriesOf(script, site) : undefined;
    if (!site || site instanceof Locked || !entries) {
      if (blocks.length === 0) return [];
      continue;
    }
    const count = (blocks.at(0)?.entries ?? entries).length;
    const turned = blocks.length > 0 && entries[0].length === count;
    // One risk stands for all constraints, however many there are.
    const shared = field !== group[0] && field !== group[1] && entries.flat().length === 1;
    const lists =
      blocks.length === 0 || turned || (entries.length === count && entries[0].length === 1);
    if (lists && !shared)
      blocks.push({ field, site, entries: turned ? transposed(entries) : entries, turned });
  }
  return blocks;
}

export function writeBlock({ site, turned }: Block, entries: Entries): CellEdit[] {
  return writeEntries(site, turned ? transposed(entries) : entries);
}

/** A new constraint on the next coordinate, as loose as the loosest of the others. */
export function addRow(blocks: readonly Block[]): CellEdit[] {
  return blocks.flatMap((block, index) => {
    const { entries } = block;
    const grown = withLine(entries, 'row', entries.length, false);
    const loosest = entries.reduce((most, row) => (Number(row[0]) > Number(most[0]) ? row : most));
    const unit = entries[0].map((_, j) => (j === entries.length % entries[0].length ? '1' : '0'));
    return writeBlock(block, grown.with(-1, index === 0 ? unit : loosest));
  });
}

export function removeRow(blocks: readonly Block[], row: number): CellEdit[] {
  return blocks.flatMap((block) =>
    writeBlock(block, withoutLine(block.entries, 'row', row, false)),
  );
}

/** The arguments of a group's first constraint. */
export function firstRow(group: Group, fields: FieldInfos, sizes: Sizes): [string, string][] {
  const [rows, ...others] = group;
  const width = sizes.get(fields[rows].shape[1]) ?? 1;
  const normal = matrixText(tabulate(1, width, (_, j) => (j === 0 ? '1' : '0')));
  return [
    [rows, normal],
    ...others.map((name): [string, string] => [name, allowedNumber(fields[name], 1)]),
  ];
}
