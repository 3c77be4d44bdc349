// Reading Lezer's tree.
import type { SyntaxNode } from '@lezer/common';
import { LIMITS } from '../../limits.ts';
import { LimitError } from '../errors.ts';
import type { Span } from '../outputs.ts';
import type { Name } from './tree.ts';

export function spanOf({ from, to }: Span): Span {
  return { from, to };
}

/** The children of a node, without comments. */
function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!child.type.isSkipped) children.push(child);
  }
  return children;
}

/** The children of a node, without comments, brackets and separators. */
export function partsOf(node: SyntaxNode): SyntaxNode[] {
  return childrenOf(node).filter(({ name }) => name.length > 1);
}

export function tooDeep(span: Span): LimitError {
  return new LimitError('This is nested too deeply', 'nesting', 'levels', span);
}

/** The text being read, and how deep in it the reader is. */
export class Reader {
  /** How many function definitions have been read. */
  functionCount = 0;
  private depth = 0;

  constructor(readonly source: string) {}

  text({ from, to }: Span): string {
    return this.source.slice(from, to);
  }

  name({ from, to }: Span): Name {
    return { kind: 'name', name: this.source.slice(from, to), from, to };
  }

  nested<T>(node: Span, read: () => T): T {
    if (this.depth >= LIMITS.nesting) throw tooDeep({ from: node.from, to: node.from + 1 });
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }
}
