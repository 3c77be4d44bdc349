import {
  Inquiry,
  type Remedy,
  describeConflict,
  isList,
  isRecord,
  withEdits,
} from '../../methods/index.ts';
import type { Builtin, Call, Returned } from '../builtin.ts';
import {
  type Design,
  type Value,
  cellArray,
  rowVector,
  struct,
  structArray,
  text,
} from '../values/index.ts';
import { invokerOf } from '../methods/call.ts';
import { dataToValue } from '../methods/data.ts';
import { inputData, makeDesign, methodOf, outcomeOf, toDesign } from '../methods/design.ts';

/** A field that is `[]` in a struct is null as data, and would come back as NaN. */
function withoutBlanks(data: unknown): unknown {
  if (isList(data)) return Array.from(data, withoutBlanks);
  if (!isRecord(data)) return data;
  return Object.fromEntries(Object.entries(data).filter(([, item]) => item !== null));
}

function loosened(call: Call, design: Design, { edits }: Remedy): Design {
  const given = inputData(design.input, invokerOf(call));
  const changed = withEdits(given, edits);
  const input = new Map(design.input);
  for (const [name, data] of Object.entries(changed)) {
    if (data !== given[name]) input.set(name, dataToValue(withoutBlanks(data)));
  }
  const method = methodOf(design);
  return makeDesign(method, input, method.run(changed));
}

function explain(call: Call, design: Design): { message: string; remedies: Remedy[] } {
  if (outcomeOf(design).status === 'solved') {
    return { message: 'The design is solved.', remedies: [] };
  }
  const [method, input] = [methodOf(design), inputData(design.input, invokerOf(call))];
  if (method.loosenings(input).length === 0) {
    return { message: 'This design has no constraint that can be loosened.', remedies: [] };
  }
  const inquiry = new Inquiry(method, input, (progress) => call.progress(progress));
  const reliefs = inquiry.reliefs();
  const remedies = reliefs.map((relief) => inquiry.remedy(relief));
  return { message: describeConflict(reliefs), remedies };
}

function run(call: Call): Returned {
  const design = call.read(0, toDesign);
  const { message, remedies } = explain(call, design);
  if (call.nargout === 0) {
    call.print([message, ...remedies.map(({ advice }) => `- ${advice}`), ''].join('\n'));
    return undefined;
  }
  const fields = new Map<string, Value[]>([
    ['advice', remedies.map(({ advice }) => text(advice))],
    ['fields', remedies.map(({ moves }) => cellArray(moves.map(({ field }) => text(field))))],
    ['values', remedies.map(({ moves }) => rowVector(moves.map(({ value }) => value)))],
    ['design', remedies.map((remedy) => loosened(call, design, remedy))],
  ]);
  return struct({ message, remedies: structArray([1, remedies.length], fields) });
}

export const whyInfeasible: Builtin = {
  name: 'whyInfeasible',
  category: 'Studying a design',
  signatures: ['whyInfeasible(design)', 'why = whyInfeasible(design)'],
  help: 'Names the constraints in conflict, and finds the least loosening of each that gives a solved design.',
  arity: [1, 1],
  run,
};
