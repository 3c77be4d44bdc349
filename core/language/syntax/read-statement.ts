// From Lezer's nodes to statements. The nodes hold no errors.
import type { SyntaxNode } from '@lezer/common';
import { LanguageError } from '../errors.ts';
import { type Reader, partsOf, spanOf } from './nodes.ts';
import { readExpression, readParameters, strayEnd } from './read-expression.ts';
import type { ArithmeticOperator, Expression, Statement, Target } from './tree.ts';

function toTarget(expression: Expression): Target {
  const [base, accessors] =
    expression.kind === 'access' ? [expression.base, expression.accessors] : [expression, []];
  if (base.kind === 'name') return { name: base.name, accessors, ...spanOf(expression) };
  const message = 'Only a variable, or a part of one, can be assigned to. To compare, use ==.';
  throw new LanguageError(message, spanOf(expression));
}

function toTargets(left: Expression): Target[] {
  if (left.kind !== 'matrix' || left.rows.length !== 1) return [toTarget(left)];
  return left.rows[0].flatMap((element) => {
    // Without a comma, `[~ k]` parses as a negation.
    if (element.kind !== 'unary' || element.operator !== '~') return toTarget(element);
    const ignored = { name: '~', accessors: [], from: element.from, to: element.from + 1 };
    return [ignored, toTarget(element.operand)];
  });
}

function isSilent(node: SyntaxNode): boolean {
  let next = node.nextSibling;
  while (next?.name === 'Continuation') next = next.nextSibling;
  return next?.name === ';';
}

function readAssignment(node: SyntaxNode, reader: Reader): Statement {
  const parts = partsOf(node);
  const left = readExpression(parts[0], reader);
  const shared = { kind: 'assignment', silent: isSilent(node), ...spanOf(node) } as const;
  if (parts.length === 2 && node.name === 'Assignment') {
    return { ...shared, targets: toTargets(left), value: readExpression(parts[1], reader) };
  }
  const operator = reader.text(parts[1]).slice(0, -1) as ArithmeticOperator;
  const value: Expression =
    node.name === 'Increment'
      ? { kind: 'number', value: 1, imaginary: false, ...spanOf(parts[1]) }
      : readExpression(parts[2], reader);
  return { ...shared, targets: [toTarget(left)], operator, value };
}

function readBlock(node: SyntaxNode | null | undefined, reader: Reader): Statement[] {
  if (!node) return [];
  return reader.nested(node, () => partsOf(node).map((part) => readStatement(part, reader)));
}

/** Each `keyword expression block` of an `if` or a `switch`, and the block of its last resort. */
function readClauses(
  node: SyntaxNode,
  reader: Reader,
): { clauses: [Expression, Statement[]][]; otherwise: Statement[] } {
  const parts = partsOf(node);
  const clauses: [Expression, Statement[]][] = [];
  let otherwise: Statement[] = [];
  parts.forEach(({ name }, k) => {
    if (name === 'else' || name === 'otherwise') otherwise = readBlock(parts[k + 1], reader);
    else if (name === 'if' || name === 'elseif' || name === 'case') {
      clauses.push([readExpression(parts[k + 1], reader), readBlock(parts[k + 2], reader)]);
    }
  });
  return { clauses, otherwise };
}

function readFunction(node: SyntaxNode, reader: Reader): Statement {
  const namesIn = (part: string): string[] => {
    const list = node.getChild(part);
    return list ? readParameters(list, reader) : [];
  };
  return {
    kind: 'function',
    name: reader.name(node.getChild('FunctionName') ?? node),
    parameters: namesIn('Parameters'),
    outputs: namesIn('Outputs'),
    body: readBlock(node.getChild('Block'), reader),
    ...spanOf(node),
  };
}

function readCompound(node: SyntaxNode, reader: Reader): Statement {
  const span = spanOf(node);
  const parts = partsOf(node);
  const expression = (k: number): Expression => readExpression(parts[k], reader);
  const block = (k: number): Statement[] => readBlock(node.getChildren('Block').at(k), reader);
  switch (node.name) {
    case 'IfStatement': {
      const { clauses, otherwise } = readClauses(node, reader);
      const branches = clauses.map(([condition, body]) => ({ condition, body }));
      return { kind: 'if', branches, otherwise, ...span };
    }
    case 'SwitchStatement': {
      const { clauses, otherwise } = readClauses(node, reader);
      const cases = clauses.map(([match, body]) => ({ match, body }));
      return { kind: 'switch', subject: expression(1), cases, otherwise, ...span };
    }
    case 'ForStatement': {
      const variable = reader.name(parts[1]);
      return { kind: 'for', variable, values: expression(2), body: block(0), ...span };
    }
    case 'WhileStatement':
      return { kind: 'while', condition: expression(1), body: block(0), ...span };
    case 'UntilStatement':
      return { kind: 'until', condition: expression(3), body: block(0), ...span };
    default: {
      const name = node.getChild('CaughtName');
      const caught = name ? reader.name(name) : undefined;
      return { kind: 'try', body: block(0), caught, handler: block(1), ...span };
    }
  }
}

export function readStatement(node: SyntaxNode, reader: Reader): Statement {
  const span = spanOf(node);
  switch (node.name) {
    case 'Assignment':
    case 'Increment':
      return readAssignment(node, reader);
    case 'ExpressionStatement': {
      const value = readExpression(partsOf(node)[0], reader);
      if (value.kind === 'end') throw strayEnd(node, reader);
      return { kind: 'expression', value, silent: isSilent(node), ...span };
    }
    case 'Command': {
      const [name, ...rest] = partsOf(node);
      const words = rest.map((word) => reader.text(word).replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
      return { kind: 'command', name: reader.name(name), words, silent: isSilent(node), ...span };
    }
    case 'Jump':
      return { kind: reader.text(node) as 'break' | 'continue' | 'return', ...span };
    case 'FunctionDefinition':
      reader.functionCount++;
      return readFunction(node, reader);
    default:
      return readCompound(node, reader);
  }
}
