import type { Arena } from './arena.ts';
import { type Coefficients, gatherCoefficients } from './cones/coefficients.ts';
import { type Dictionary, findDictionary } from './cones/dictionary.ts';
import { Extension } from './cones/extension.ts';
import type { ReducedBlock, ReducedProblem } from './reduction.ts';
import { packedIndex } from './sparse/pattern.ts';
import { SparseBuilder, type SparseMatrix } from './sparse/sparse-matrix.ts';

/** How the nodes act on one semidefinite cone: on its extension, if it has one. */
export interface MatrixCoupling {
  coefficients: Coefficients;
  extension?: Extension;
}

/** Where a block's rows lie in u and v, and among the extended rows. */
interface Span {
  offset: number;
  count: number;
  start: number;
  extension?: Extension;
}

/** The matrix F between the nodes and the cones' rows, with dictionaries where they shorten it. */
export class Coupling {
  readonly matrices = new Map<ReducedBlock, MatrixCoupling>();
  /** By cone row, on the extended rows. */
  private readonly byRow: SparseMatrix;
  private readonly byNode: SparseMatrix;
  /** Empty if no cone is extended. */
  private readonly spans: Span[] = [];
  private readonly extended: Float64Array;

  constructor({ F, blocks, nodeCount }: ReducedProblem, arena: Arena) {
    this.byNode = F;
    this.byRow = F.T;
    const counts = new Int32Array(nodeCount);
    const dictionaries = new Map<ReducedBlock, Dictionary>();
    for (const block of blocks.filter(({ kind }) => kind === 'semidefinite')) {
      const coefficients = gatherCoefficients(this.byRow, block.offset, block.size, counts);
      const dictionary = findDictionary(coefficients, block.size);
      if (dictionary) dictionaries.set(block, dictionary);
      this.matrices.set(block, { coefficients });
    }

    if (dictionaries.size > 0) {
      const rows = new SparseBuilder(nodeCount);
      const coneBlocks = blocks.filter(({ kind }) => kind !== 'zero');
      for (const block of coneBlocks) {
        const dictionary = dictionaries.get(block);
        const extension = dictionary && new Extension(block.size, dictionary.vectors, arena);
        const count = block.end - block.start;
        this.spans.push({ offset: block.offset, count, start: rows.rowCount, extension });
        appendRows(rows, this.byRow, block, dictionary);
      }
      this.byRow = rows.finish();
      this.byNode = this.byRow.T;
      coneBlocks.forEach((block, at) => {
        const { start, extension } = this.spans[at];
        if (!extension) return;
        const coefficients = gatherCoefficients(this.byRow, start, extension.side, counts);
        this.matrices.set(block, { coefficients, extension });
      });
    }
    this.extended = new Float64Array(this.spans.length > 0 ? this.byRow.rows : 0);
  }

  /** out ← out + factor·F v */
  multiplyAdd(factor: number, v: Float64Array, out: Float64Array): void {
    const { spans, extended } = this;
    for (const { offset, count, start, extension } of spans) {
      for (let i = 0; i < count; i++) extended[start + i] = v[offset + i];
      extension?.complete(extended, start);
    }
    this.byNode.multiplyAdd(factor, spans.length > 0 ? extended : v, out);
  }

  /** out ← out + F'w */
  addTransposed(w: Float64Array, out: Float64Array): void {
    const { spans, extended } = this;
    extended.fill(0);
    if (spans.length === 0) this.byRow.multiplyAdd(1, w, out);
    else this.byNode.multiplyAddTransposed(1, w, extended);
    for (const { offset, count, start, extension } of spans) {
      extension?.fold(extended, start);
      for (let i = 0; i < count; i++) out[offset + i] += extended[start + i];
    }
  }
}

/** A block's rows, with the nodes that its dictionary covers moved to the rows of the extension. */
function appendRows(
  rows: SparseBuilder,
  { starts, indices, values }: SparseMatrix,
  { offset, start, end, size: n }: ReducedBlock,
  dictionary?: Dictionary,
): void {
  const nodesAt = new Map<number, [node: number, value: number][]>();
  for (const [node, { a, b, value }] of dictionary?.terms ?? []) {
    const place = packedIndex(n + a, n + b);
    nodesAt.set(place, [...(nodesAt.get(place) ?? []), [node, value]]);
  }
  for (let row = offset; row < offset + end - start; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (!dictionary?.terms.has(indices[at])) rows.add(indices[at], values[at]);
    }
    rows.endRow();
  }
  if (!dictionary) return;
  for (let place = end - start; place < packedIndex(n + dictionary.vectors.rows, 0); place++) {
    for (const [node, value] of nodesAt.get(place) ?? []) rows.add(node, value);
    rows.endRow();
  }
}
