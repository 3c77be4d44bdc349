import * as lti from '../../../control/lti/index.ts';
import { range } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { isText, scalar, structArray, type Value } from '../../values/index.ts';
import { readPairs } from '../arguments.ts';
import { define } from '../declare.ts';
import { matricesOf, toFinite, toFiniteVector } from './data.ts';
import { givesModel, readModel, readScalar } from './readers.ts';
import { readTimes } from './time-responses.ts';

function readLimits(call: Call, from: number): lti.StepLimits {
  const keys = readPairs(call, from, [
    'SettlingTimeThreshold',
    'RiseTimeLimits',
    'RiseTimeThreshold',
  ]);
  const riseKey = keys.RiseTimeLimits ?? keys.RiseTimeThreshold;
  const rise = riseKey ? call.read(riseKey, toFiniteVector) : [0.1, 0.9];
  if (!(rise.length === 2 && rise[0] >= 0 && rise[0] < rise[1] && rise[1] <= 1)) {
    throw call.error(
      `RiseTimeLimits must be two rising shares from 0 to 1, but it is [${rise.join(' ')}].`,
      riseKey,
    );
  }
  const key = keys.SettlingTimeThreshold;
  const settling = key ? readScalar(call, key, 'SettlingTimeThreshold') : 0.02;
  if (!(settling > 0 && settling < 1)) {
    throw call.error(`SettlingTimeThreshold must lie between 0 and 1, but it is ${settling}.`, key);
  }
  return { rise: [rise[0], rise[1]], settling };
}

/** From recorded responses, a column for each, with `count` arguments before the options. */
function recordedInfo(call: Call, count: number, limits: lti.StepLimits): lti.StepInfo[][] {
  const given = call.read(0, (value) => toFinite(value, 'y'));
  const y = given.rows === 1 ? given.T : given;
  const times = count > 1 && call.has(1) ? readTimes(call, 1) : range(y.rows).map((k) => k + 1);
  if (times.length !== y.rows || y.rows === 0) {
    throw call.error(
      `y must have a row for each of the ${times.length} times, but it is ${y.shape}.`,
      0,
    );
  }
  const level = (key: number, j: number): number | undefined => {
    const levels = key < count ? call.read(key, toFiniteVector) : [];
    return levels.at(levels.length === 1 ? 0 : j);
  };
  return range(y.columns).map((j) => {
    const values = y.getColumn(j);
    const final = level(2, j) ?? values[values.length - 1];
    return [lti.stepInfo({ times, values, initial: level(3, j) ?? 0, final }, limits)];
  });
}

function stepinfo(call: Call): Value {
  const firstName = call.args.findIndex(isText);
  const count = firstName < 1 ? call.args.length : firstName;
  const limits = readLimits(call, givesModel(call.args[0]) ? 1 : count);
  const model = givesModel(call.args[0]) ? readModel(call, 0) : undefined;
  if (model) call.read(0, () => matricesOf(model));
  const onCoarse = (): void =>
    call.warn('The response rings for too many cycles to follow, so these figures are rough.');
  const infos = model
    ? lti.modelStepInfo(model, limits, onCoarse)
    : recordedInfo(call, count, limits);
  const [p, m] = [infos.length, infos[0].length];
  const fields = (Object.keys(infos[0][0]) as (keyof lti.StepInfo)[]).map((name) => {
    const values = range(p * m).map((k) => scalar(infos[k % p][Math.floor(k / p)][name]));
    return [name[0].toUpperCase() + name.slice(1), values] as const;
  });
  return structArray([p, m], new Map(fields));
}

export const stepInfo = define(
  "S = stepinfo(sys) | S = stepinfo(y, t, yfinal) | S = stepinfo(sys, 'SettlingTimeThreshold', 0.05, ...)",
  'Rise time (10% to 90%), settling time (within 2%), overshoot and peak of a step response.',
  stepinfo,
);
