// Joining models, reducing them, and moving them between continuous and discrete time.
import * as lti from '../../../control/lti/index.ts';
import { identity, range, stack, zeros } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { columnVector, type Value, type ValueLike } from '../../values/index.ts';
import { readWord, toCount, wordOf } from '../arguments.ts';
import { define } from '../declare.ts';
import {
  matricesOf,
  onlyItem,
  polynomialData,
  polynomialEntries,
  stateSpace,
  toFinite,
} from './data.ts';
import {
  givesModel,
  readIndices,
  readModel,
  readOperand,
  readSampleTime,
  readScalar,
  readStateModel,
} from './readers.ts';
import { fromConverted, fromModel } from './system.ts';

/** Also takes and gives coefficients, as in the older `[num, den] = series(n1, d1, n2, d2)`. */
function joining(join: (call: Call, G: lti.Model, H: lti.Model, next: number) => lti.Model) {
  return (call: Call): ValueLike[] => {
    const { args } = call;
    if (args.length < 4 || args.some(givesModel)) {
      return [fromModel(join(call, readOperand(call, 0), readOperand(call, 1), 2))];
    }
    const [G, H] = [0, 2].map((key) =>
      lti.transferModel(polynomialEntries(call.value(key), call.value(key + 1))),
    );
    return polynomialData(join(call, G, H, 4), call).map(onlyItem);
  };
}

function series(call: Call, G: lti.Model, H: lti.Model, next: number): lti.Model {
  if (!call.has(next)) return lti.times(H, G);
  const [[p, m], [q, r]] = [lti.sizeOf(G), lti.sizeOf(H)];
  const first = lti.pick(G, readIndices(call, next, p, 'output'), range(m));
  return lti.times(lti.pick(H, range(q), readIndices(call, next + 1, r, 'input')), first);
}

function feedback(call: Call, G: lti.Model, H: lti.Model, next: number): lti.Model {
  const count = call.args.length - next;
  const signKey = call.args.length - 1;
  const sign = count % 2 === 1 ? call.number(signKey) : -1;
  if (Math.abs(sign) !== 1)
    throw call.error(`The sign must be -1 or +1, but it is ${sign}.`, signKey);
  const [p, m] = lti.sizeOf(G);
  if (count < 2) return lti.feedback(G, H, sign);
  return lti.feedback(
    G,
    H,
    sign,
    readIndices(call, next, m, 'input'),
    readIndices(call, next + 1, p, 'output'),
  );
}

function minreal(call: Call): Value {
  // It prints nothing, whether asked to be verbose or not.
  if (call.has(2)) call.number(2);
  const tolerance = call.has(1) ? readScalar(call, 1, 'The tolerance', undefined, 0) : undefined;
  return fromModel(lti.minimalModel(readModel(call, 0), tolerance));
}

function readBalanced(call: Call): lti.BalancedRealisation & { model: lti.Model } {
  const model = readModel(call, 0);
  return { model, ...lti.balancedRealisation(matricesOf(model), model.dt) };
}

function inStates({ dt, names }: lti.Model, system: lti.StateSpace): lti.Model {
  return lti.stateModel(system, dt, lti.withoutStates(names));
}

/** Whether the method at `key`, if there is one, keeps the static gain. */
function keepsGain(call: Call, key: number): boolean {
  return (
    !call.has(key) ||
    ['MatchDC', 'mdc'].includes(readWord(call, key, ['MatchDC', 'Truncate', 'mdc', 'del']))
  );
}

function balred(call: Call): Value {
  const { model, system } = readBalanced(call);
  const kept = range(Math.min(call.read(1, toCount), system.A.rows));
  const reduced = lti.withStatesKept(system, model.dt, kept, keepsGain(call, 2));
  return fromModel(lti.inForm(inStates(model, reduced), model.form));
}

function modred(call: Call): Value {
  const model = readStateModel(call, 0);
  const states = range(model.system.A.rows);
  const chosen = call.array(1);
  const removed =
    chosen.type === 'logical'
      ? states.filter((i) => chosen.re[i])
      : readIndices(call, 1, states.length, 'state');
  const kept = states.filter((i) => !removed.includes(i));
  const system = lti.withStatesKept(model.system, model.dt, kept, keepsGain(call, 2));
  const names = { ...model.names, ...lti.chosenLabels(model.names, 'states', kept) };
  return fromModel(lti.stateModel(system, model.dt, names));
}

/** The method, and the frequency after `'prewarp'` or `'tustin'`. */
function readMethod<Method extends string>(
  call: Call,
  key: number,
  methods: readonly Method[],
): [Method | 'tustin' | 'zoh', number] {
  if (!call.has(key)) return ['zoh', 0];
  const word = readWord(call, key, [...methods, 'prewarp', 'bilinear']);
  const method = methods.find((known) => known === word) ?? 'tustin';
  if (method !== 'tustin' && call.has(key + 1)) {
    throw call.error(
      `Only 'tustin' takes a prewarp frequency, but the method is '${method}'.`,
      key + 1,
    );
  }
  return [
    method,
    readScalar(call, key + 1, 'The prewarp frequency', word === 'prewarp' ? undefined : 0),
  ];
}

function c2d(call: Call): ValueLike[] {
  if (!givesModel(call.args[0]) && call.args.length === 3 && !wordOf(call.args[2])) {
    const [A, B] = [call.read(0, toFinite), call.read(1, toFinite)];
    const plant = lti.stateModel(stateSpace(A, B, zeros(0), zeros(0)));
    const sampled = matricesOf(lti.discretised(plant, readSampleTime(call, 2), 'zoh'));
    return [sampled.A, sampled.B];
  }
  const model = readModel(call, 0);
  if (model.dt !== 0)
    throw call.error('The model is already discrete. To resample it, use d2d.', 0);
  const method = readMethod(call, 2, lti.SAMPLING_METHODS);
  return [fromConverted(call, lti.discretised(model, readSampleTime(call, 1), ...method))];
}

function readSampled(call: Call): lti.Model {
  const model = readModel(call, 0);
  if (model.dt > 0) return model;
  const found = model.dt === 0 ? 'is continuous' : 'has none: set sys.Ts';
  throw call.error(`${call.name} needs a model with a sample time, but this one ${found}.`, 0);
}

function augstate(call: Call): Value {
  const { system, dt, names } = readStateModel(call, 0);
  const { A, B, C, D } = system;
  const augmented = { A, B, C: stack([C, identity(A.rows)]), D: stack([D, B.times(0)]) };
  const added = lti.labelsOf(names, 'states', undefined, 'outputs');
  const outputs = lti.joinedLabels([names, added], 'outputs', [C.rows, A.rows]);
  return fromModel(lti.stateModel(augmented, dt, { ...names, ...outputs }));
}

export const connections = [
  define(
    'sys = series(G, H) | sys = series(G, H, outputs, inputs) | [num, den] = series(num1, den1, num2, den2)',
    'G followed by H, which is H*G.',
    joining(series),
  ),
  define(
    'sys = parallel(G, H) | [num, den] = parallel(num1, den1, num2, den2)',
    'G and H on one input with their outputs added, which is G + H.',
    joining((call, G, H, next) => {
      if (call.args.length > next)
        throw call.error('parallel joins whole models: index them first.', next);
      return lti.plus(G, H);
    }),
  ),
  define(
    'sys = feedback(G, H) | sys = feedback(G, H, sign) | sys = feedback(G, H, inputs, outputs, sign) | [num, den] = feedback(num1, den1, num2, den2, sign)',
    'G with H in its return path. The feedback is negative unless sign is +1.',
    joining(feedback),
  ),
  define('sys = append(G, ...)', 'Models side by side, unconnected.', (call) =>
    fromModel(lti.append(call.args.map((_, key) => readOperand(call, key)))),
  ),
  define('sys = augstate(sys)', 'The model with its states as further outputs.', augstate),
  define(
    'sys = minreal(sys) | sys = minreal(sys, tolerance) | sys = minreal(sys, tolerance, verbose)',
    'The model without cancelling poles and zeros, or without hidden states.',
    minreal,
  ),
  define(
    '[sys, g, T, Ti] = balreal(sys)',
    'The balanced realisation of a stable model, whose Gramians are both diag(g).',
    (call) => {
      const { model, system, hankel, T, inverse } = readBalanced(call);
      return [
        fromModel(inStates(model, system)),
        columnVector(hankel.slice(0, T.rows)),
        T,
        inverse,
      ];
    },
  ),
  define('g = hsvd(sys)', 'The Hankel singular values of a stable model.', (call) =>
    columnVector(readBalanced(call).hankel),
  ),
  define(
    "sys = balred(sys, order) | sys = balred(sys, order, 'Truncate')",
    'A stable model reduced to its strongest balanced states. The static gain is kept unless they are truncated.',
    balred,
  ),
  define(
    "sys = modred(sys, states) | sys = modred(sys, states, 'Truncate')",
    'The model without the listed states. The static gain is kept unless they are truncated.',
    modred,
  ),
  define(
    "sysd = c2d(sys, Ts) | sysd = c2d(sys, Ts, method) | sysd = c2d(sys, Ts, 'prewarp', w) | [Ad, Bd] = c2d(A, B, Ts)",
    "A discrete model, by 'zoh' (the default), 'foh', 'tustin', 'matched' or 'impulse'.",
    c2d,
  ),
  define(
    "sys = d2c(sysd) | sys = d2c(sysd, method) | sys = d2c(sysd, 'prewarp', w)",
    "A continuous model, by 'zoh' (the default), 'foh', 'tustin' or 'matched'.",
    (call) =>
      fromConverted(
        call,
        lti.madeContinuous(
          readSampled(call),
          ...readMethod(call, 1, ['zoh', 'foh', 'tustin', 'matched'] as const),
        ),
      ),
  ),
  define(
    "sys = d2d(sysd, Ts) | sys = d2d(sysd, Ts, 'tustin')",
    'A discrete model at another sample time.',
    (call) => {
      const [method] = readMethod(call, 2, ['zoh', 'tustin'] as const);
      const continuous = lti.madeContinuous(readSampled(call), method);
      return fromConverted(call, lti.discretised(continuous, readSampleTime(call, 1), method));
    },
  ),
];
