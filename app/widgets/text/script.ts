// The notebook's code as the widgets read it: parsed cells, and the definition behind each name.
import type { Span } from '../../../core/language/outputs.ts';
import {
  type Assignment,
  type Expression,
  type Statement,
  parse,
} from '../../../core/language/syntax/index.ts';
import type { CellEdit, CellId, CellText } from '../../host.ts';
import { textChange } from '../../state/difference.ts';
import { type Call, allCalls, allStatements, contains } from './nodes.ts';

/** A node of the syntax tree, in its cell. */
export interface Site<Node extends Span = Expression> {
  cell: CellText;
  node: Node;
}

/** Names a call in a way that survives edits to the numbers in and around it. */
export interface CallAddress {
  cell: CellId;
  name: string;
  /** Among the cell's calls of that name. */
  ordinal: number;
}

/** Why a widget cannot edit something. The message is for the user. */
export class Locked extends Error {
  override readonly name = 'Locked';

  constructor(
    message: string,
    readonly site?: Site<Span>,
  ) {
    super(message);
  }
}

/** The result of `action`, or why it is locked. */
export function attempt<Result>(action: () => Result): Result | Locked {
  try {
    return action();
  } catch (error) {
    if (error instanceof Locked) return error;
    throw error;
  }
}

export const textOf = ({ cell, node }: Site<Span>): string => cell.text.slice(node.from, node.to);

export const inside = <Node extends Span>({ cell }: Site<Span>, node: Node): Site<Node> => ({
  cell,
  node,
});

export function replace({ cell, node }: Site<Span>, insert: string): CellEdit {
  return { cell: cell.id, from: node.from, to: node.to, insert };
}

export function callsIn(cell: CellText): Site<Call>[] {
  return allCalls(parse(cell.text).statements).map((node) => ({ cell, node }));
}

/** The innermost call around a span, or the innermost of that `callee`. */
export function addressAt(cell: CellText, span: Span, callee?: string): CallAddress | undefined {
  const calls = callsIn(cell).map(({ node }) => node);
  const call = calls.findLast(
    (other) => contains(other, span) && other.name === (callee ?? other.name),
  );
  if (!call) return undefined;
  const ordinal = calls.filter(({ name }) => name === call.name).indexOf(call);
  return { cell: cell.id, name: call.name, ordinal };
}

function assigns(statement: Statement, name: string): boolean {
  return allStatements([statement]).some((inner) => {
    if (inner.kind === 'for') return inner.variable.name === name;
    return inner.kind === 'assignment' && inner.targets.some((target) => target.name === name);
  });
}

/** An unchanging copy of the code cells. */
export class Script {
  /** The text alone cannot always tell whether a variable holds a model. */
  constructor(
    readonly cells: readonly CellText[],
    readonly holdsModel: (name: string) => boolean = () => false,
  ) {}

  cell(id: CellId): CellText | undefined {
    return this.cells.find((cell) => cell.id === id);
  }

  call({ cell: id, name, ordinal }: CallAddress): Site<Call> {
    const cell = this.cell(id);
    const site =
      cell &&
      callsIn(cell)
        .filter(({ node }) => node.name === name)
        .at(ordinal);
    if (!site) throw new Locked(`The call of ${name} has changed, or has an error.`);
    return site;
  }

  /** The assignments to a variable or its parts that run before `user`, nearest first. */
  *assignments(name: string, user: Site<Span>): Generator<Site<Assignment>> {
    const last = this.cells.findIndex((cell) => cell.id === user.cell.id);
    for (const cell of this.cells.slice(0, last + 1).reverse()) {
      if (!cell.text.includes(name)) continue;
      const { statements, problem } = parse(cell.text);
      if (problem)
        throw new Locked(`A cell that may define ${name} has an error.`, { cell, node: problem });
      const position = cell.id === user.cell.id ? user.node.from : Infinity;
      for (const node of statements.toReversed()) {
        if (node.from > position || !assigns(node, name)) continue;
        if (node.kind !== 'assignment') {
          throw new Locked(`${name} is set inside a loop or a condition.`, { cell, node });
        }
        if (node.to <= position) yield { cell, node };
      }
    }
  }

  defines(name: string, user: Site<Span>): boolean {
    return !this.assignments(name, user).next().done;
  }

  /** Edits that fall on the same span are made once: the first. */
  edited(edits: readonly CellEdit[]): Script {
    const cells = this.cells.map((cell) => {
      const own = edits.filter((edit) => edit.cell === cell.id).sort((a, b) => a.from - b.from);
      let [text, done] = ['', 0];
      for (const { from, to, insert } of own) {
        if (from < done) continue;
        text += cell.text.slice(done, from) + insert;
        done = to;
      }
      return own.length > 0 ? { id: cell.id, text: text + cell.text.slice(done) } : cell;
    });
    return new Script(cells, this.holdsModel);
  }

  /** The edits that give these cells the text that they have in this script. */
  changesFrom(cells: readonly CellText[]): CellEdit[] {
    return cells.flatMap(({ id, text: old }) => {
      const text = this.cell(id)?.text ?? old;
      return text === old ? [] : { cell: id, ...textChange(old, text) };
    });
  }
}
