// From Lezer's nodes to expressions. The nodes hold no errors.
import type { SyntaxNode } from '@lezer/common';
import { LanguageError } from '../errors.ts';
import { END_WORDS } from './keywords.ts';
import { readNumber, readString } from './literals.ts';
import { type Reader, partsOf, spanOf } from './nodes.ts';
import { readNumberTable } from './number-table.ts';
import type { Accessor, Argument, BinaryOperator, Expression, UnaryOperator } from './tree.ts';

const OCTAVE_SPELLINGS = new Map([
  ['!', '~'],
  ['!=', '~='],
  ['**', '^'],
  ['.**', '.^'],
]);

function operatorOf(node: SyntaxNode, reader: Reader): string {
  const written = reader.text(node);
  return OCTAVE_SPELLINGS.get(written) ?? written;
}

export function strayEnd(node: SyntaxNode, reader: Reader): LanguageError {
  const message = `This ${reader.text(node)} has no if, for, while, switch, try or function to close.`;
  const hint = reader.functionCount > 1 ? ' Nested functions are not supported.' : '';
  return new LanguageError(message + hint, spanOf(node));
}

export function readParameters(node: SyntaxNode, reader: Reader): string[] {
  return partsOf(node).map((part) => reader.text(part));
}

function readArgument(node: SyntaxNode, reader: Reader): Argument {
  const { from, to } = node;
  if (node.name !== 'NamedArgument') return { value: readExpression(node, reader), from, to };
  const [name, value] = partsOf(node);
  return { name: reader.name(name), value: readExpression(value, reader), from, to };
}

function readAccessor(node: SyntaxNode, reader: Reader): Accessor {
  const { from, to } = node;
  const parts = partsOf(node);
  if (node.name === 'Field') return { kind: 'field', name: reader.text(parts[0]), from, to };
  if (node.name === 'DynamicField') {
    return { kind: 'dynamicField', name: readExpression(parts[0], reader), from, to };
  }
  const args = parts.map((part) => readArgument(part, reader));
  return { kind: node.name === 'Arguments' ? 'parens' : 'braces', args, from, to };
}

/** Adds to `left` the operation that the node applies to its first child. */
function extend(
  left: Expression,
  node: SyntaxNode,
  parts: SyntaxNode[],
  reader: Reader,
): Expression {
  const { from, to } = node;
  if (node.name === 'Access') {
    const accessor = reader.nested(parts[1], () => readAccessor(parts[1], reader));
    if (left.kind === 'access') return { ...left, accessors: [...left.accessors, accessor], to };
    return { kind: 'access', base: left, accessors: [accessor], from, to };
  }
  const operator = operatorOf(parts[1], reader);
  if (node.name === 'Transposition') {
    return { kind: 'unary', operator: operator as UnaryOperator, operand: left, from, to };
  }
  const right = readExpression(parts[2], reader);
  if (operator === ':') {
    if (left.kind === 'range' && !left.step) return { ...left, step: left.stop, stop: right, to };
    return { kind: 'range', start: left, stop: right, from, to };
  }
  if (operator === '&&' || operator === '||') {
    return { kind: 'shortCircuit', operator, left, right, from, to };
  }
  return { kind: 'binary', operator: operator as BinaryOperator, left, right, from, to };
}

const LEFT_RECURSIVE = new Set(['Access', 'Transposition', 'BinaryExpression', 'Range']);

/** A sum of many terms is a deep tree but no deep nesting, so it is read in a loop. */
function readChain(node: SyntaxNode, reader: Reader): Expression {
  const chain: [SyntaxNode, SyntaxNode[]][] = [];
  let first = node;
  while (LEFT_RECURSIVE.has(first.name)) {
    const parts = partsOf(first);
    chain.push([first, parts]);
    first = parts[0];
  }
  const start = readExpression(first, reader);
  return chain.reduceRight((left, [link, parts]) => extend(left, link, parts, reader), start);
}

function readCompound(node: SyntaxNode, reader: Reader): Expression {
  const { from, to } = node;
  const parts = partsOf(node);
  const read = (part: SyntaxNode): Expression => readExpression(part, reader);
  switch (node.name) {
    case 'Group':
      return { kind: 'group', inner: read(parts[0]), from, to };
    case 'Matrix':
    case 'Cell': {
      if (parts.at(0)?.name === 'Numbers') return readNumberTable(reader.source, node, parts[0]);
      const rows = parts.map((row) => partsOf(row).map(read));
      return { kind: node.name === 'Cell' ? 'cell' : 'matrix', rows, from, to };
    }
    case 'Lambda': {
      const parameters = readParameters(parts[0], reader);
      return { kind: 'lambda', parameters, body: read(parts[1]), from, to };
    }
    default: {
      const operator = operatorOf(parts[0], reader) as UnaryOperator;
      return { kind: 'unary', operator, operand: read(parts[1]), from, to };
    }
  }
}

export function readExpression(node: SyntaxNode, reader: Reader): Expression {
  const { name, from, to } = node;
  switch (name) {
    case 'Number':
      return { kind: 'number', ...readNumber(reader.text(node)), from, to };
    case 'String':
    case 'QuotedString':
      return {
        kind: 'text',
        value: readString(reader.text(node)),
        quoted: name !== 'String',
        from,
        to,
      };
    case 'VariableName':
    case 'Ignored':
      if (END_WORDS.includes(reader.text(node))) throw strayEnd(node, reader);
      return reader.name(node);
    case 'EndIndex':
      return { kind: 'end', from, to };
    case 'Colon':
      return { kind: 'colon', from, to };
    case 'Handle':
      return { kind: 'handle', name: reader.text(partsOf(node)[0]), from, to };
    default:
      if (LEFT_RECURSIVE.has(name)) return readChain(node, reader);
      return reader.nested(node, () => readCompound(node, reader));
  }
}
