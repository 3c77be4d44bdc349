import {
  type Field,
  type GivenMatrix,
  type Size,
  brief,
  defineField,
  invalid,
  isList,
  readNumbers,
} from '../../declaration/index.ts';
import type { Edge } from './graph.ts';

export interface EdgeRules {
  /** A row may have a third entry, a positive weight. */
  weighted?: boolean;
  /** The size that counts the nodes, if an earlier field fixes it. */
  nodes?: Size;
  mostNodes?: number;
}

/** In JSON, rows with and without a weight may be mixed. */
function readRows(given: unknown, name: string): number[][] {
  if (!isList(given) || !given.every(isList)) return readNumbers(given, name).values.to2DArray();
  return given.map((row) => [...readNumbers(row, name).values.data]);
}

function faultIn(row: readonly number[], weighted: boolean, last: number): string | undefined {
  const [from, to, weight = 1] = row;
  const isNode = (node: number): boolean => Number.isInteger(node) && node >= 1 && node <= last;
  if (row.length !== 2 && !(weighted && row.length === 3)) {
    return weighted ? 'be [from to] or [from to weight]' : 'be [from to]';
  }
  if (!isNode(from) || !isNode(to) || from === to)
    return `join two different nodes from 1 to ${last}`;
  return weight > 0 && weight < Infinity ? undefined : 'have a positive weight';
}

/** Rows of one-based [from to] or [from to weight], read as zero-based edges. */
export function edgesField(
  help: string,
  { weighted = false, nodes, mostNodes = Infinity }: EdgeRules,
): Field<GivenMatrix, Edge[]> {
  const shape = ['any', weighted ? '2 or 3' : 2];
  return defineField({ kind: 'matrix', help, shape }, (given, name, sizes) => {
    const rows = readRows(given, name);
    if (rows.length === 0) throw invalid(name, `${name} must not be empty.`);
    return rows.map((row, k) => {
      const needed = faultIn(row, weighted, nodes === undefined ? mostNodes : sizes.of(nodes));
      if (needed === undefined) return { from: row[0] - 1, to: row[1] - 1, weight: row.at(2) ?? 1 };
      const found = `row ${k + 1} is [${row
        .slice(0, 6)
        .map((entry) => brief(entry))
        .join(' ')}]`;
      throw invalid(name, `Each row of ${name} must ${needed}, but ${found}.`);
    });
  });
}
