import { Refusal } from '../../methods/index.ts';
import type { Builtin, Call } from '../builtin.ts';
import type { Design } from '../values/index.ts';
import { invokerOf } from './call.ts';
import { type Invoke, dataToValue } from './data.ts';
import { designIs, inputData, makeDesign, methodOf, outcomeOf, toDesign } from './design.ts';

/** The one-based point k of a design's path, as a design. Throws a `Refusal` if there is none. */
export function pickDesign(design: Design, k: number, invoke: Invoke): Design {
  const method = methodOf(design);
  const { outcome, changes } = method.pick(inputData(design.input, invoke), outcomeOf(design), k);
  const changed = Object.entries(changes).map(([name, data]) => [name, dataToValue(data)] as const);
  return makeDesign(method, new Map([...design.input, ...changed]), outcome);
}

function run(call: Call): Design {
  const design = call.read(0, () => toDesign(call.value(0), 'The first argument of pick'));
  try {
    const picked = pickDesign(design, call.number(1), invokerOf(call));
    const { status, message } = outcomeOf(picked);
    if (status !== 'solved') call.warn(`${designIs(status)}. ${message}`, 1);
    return picked;
  } catch (error) {
    throw error instanceof Refusal ? call.error(error.message, error.field === 'k' ? 1 : 0) : error;
  }
}

export const pick: Builtin = {
  name: 'pick',
  category: 'Studying a design',
  signatures: ['design = pick(design, k)'],
  help: 'Point k of a tradeoff path as a design of its own, with its own checks. Solving it again follows the path up to that point.',
  arity: [2, 2],
  run,
};
