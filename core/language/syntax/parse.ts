import type { Tree } from '@lezer/common';
import { LanguageError, isStackOverflow } from '../errors.ts';
import type { Problem, Span } from '../outputs.ts';
import { diagnose } from './diagnose.ts';
import { Reader, partsOf, spanOf, tooDeep } from './nodes.ts';
import { parser } from './parser.ts';
import { readStatement } from './read-statement.ts';
import type { Statement } from './tree.ts';

export interface Program {
  source: string;
  /** The outermost statements, without those that hold a syntax error. */
  statements: Statement[];
  /** Where the statements that were left out are. */
  broken: Span[];
  /** The first syntax error. */
  problem?: Problem;
}

function errorPositions(tree: Tree): number[] {
  const positions: number[] = [];
  for (const cursor = tree.cursor(); cursor.next();) {
    if (cursor.type.isError) positions.push(cursor.from);
  }
  return positions;
}

function parseAfresh(source: string): Program {
  const tree = parser.parse(source);
  const errors = errorPositions(tree);
  const program: Program = { source, statements: [], broken: [] };
  const reader = new Reader(source);
  const report = (error: unknown, fallback: Span): void => {
    if (!(error instanceof LanguageError)) throw error;
    program.problem ??= {
      severity: 'error',
      message: error.message,
      ...spanOf(error.span ?? fallback),
    };
  };
  let next = 0;
  for (const node of partsOf(tree.topNode)) {
    while (errors[next] < node.from) next++;
    const isDamaged = node.type.isError || errors[next] <= node.to;
    if (isDamaged) {
      program.broken.push(spanOf(node));
      continue;
    }
    try {
      program.statements.push(readStatement(node, reader));
    } catch (error) {
      program.broken.push(spanOf(node));
      if (next === 0) report(error, node);
    }
  }
  if (errors.length > 0) report(diagnose(tree, source, errors[0]), tree.topNode);
  return program;
}

/** Lezer builds its tree by recursion, for which a worker's stack may be too small. */
function parseWithinStack(source: string): Program {
  try {
    return parseAfresh(source);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    const whole = { from: 0, to: source.length };
    const problem = { severity: 'error', message: tooDeep(whole).message, ...whole } as const;
    return { source, statements: [], broken: [whole], problem };
  }
}

/** Characters of source whose trees are kept, since a cell is parsed again and again. */
const CACHE_SIZE = 4_000_000;
const cache = new Map<string, Program>();
let cachedSize = 0;

/** The result is shared between callers, who must not change it. */
export function parse(source: string): Program {
  const known = cache.get(source);
  if (known) return known;
  const program = parseWithinStack(source);
  for (const oldest of cache.keys()) {
    if (cachedSize + source.length <= CACHE_SIZE && cache.size < 1000) break;
    cache.delete(oldest);
    cachedSize -= oldest.length;
  }
  cache.set(source, program);
  cachedSize += source.length;
  return program;
}
