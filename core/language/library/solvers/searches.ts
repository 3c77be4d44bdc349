// Roots, minima and integrals of the user's functions.
import { vectorNorm } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import {
  type Dims,
  complexArray,
  isTrue,
  mismatch,
  realArray,
  rowVector,
  scalar,
  struct,
  toArray,
} from '../../values/index.ts';
import { readFinite } from '../algebra/operand.ts';
import { readPairs, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { imaginaryPart } from '../slices.ts';
import { levenbergMarquardt } from './levenberg-marquardt.ts';
import { bracketRoot, findMinimum, findRoot } from './line-search.ts';
import { nelderMead } from './nelder-mead.ts';
import { SEARCH_OPTIONS } from './option-names.ts';
import { evaluate, optionSetter, readOptions } from './options.ts';
import { type Integrand, integrate } from './quadrature.ts';

/** The user's function of one number, with the arguments from position `extra` on added. */
function curveOf(call: Call, extra: number): (x: number) => number {
  return (x) => evaluate(call, [scalar(x), ...call.args.slice(extra)], 1)[0];
}

function fzero(call: Call): Returned {
  const f = curveOf(call, 3);
  const start = readFinite(call, 1, toReal).re;
  if (start.length < 1 || start.length > 2)
    throw call.error('The start must be one number, or an interval [a b].', 1);
  const [a, b] = start.length === 2 ? start : bracketRoot(f, start[0]);
  const [fa, fb] = [f(a), f(b)];
  if (!(Math.sign(fa) * Math.sign(fb) <= 0)) {
    throw call.error(
      `The function must change sign over the interval, but its ends give ${fa} and ${fb}.`,
      1,
    );
  }
  const x = findRoot(f, a, b, readOptions(call, 2, ['TolX']).positive('TolX'));
  const isPole = Math.abs(f(x)) > Math.max(Math.abs(fa), Math.abs(fb));
  if (isPole) call.warn('The function changes sign here without passing through zero.');
  return [x, f(x), isPole ? -5 : 1];
}

function fminbnd(call: Call): Returned {
  const f = curveOf(call, 4);
  const [a, b] = [call.number(1), call.number(2)];
  if (!(a <= b && Number.isFinite(b - a)))
    throw call.error(`The bounds must be finite and in order, not ${a} and ${b}.`, 1);
  const x = findMinimum(f, a, b, readOptions(call, 3, ['TolX']).positive('TolX') ?? 1e-9 * (b - a));
  return [x, f(x), 1];
}

function fminsearch(call: Call): Returned {
  const { dims, re } = readFinite(call, 1, toReal);
  const options = readOptions(call, 2, ['TolX', 'TolFun', 'MaxIter', 'MaxFunEvals']);
  const effort = 200 * re.length;
  const maxIterations = options.positive('MaxIter');
  const maxEvaluations = options.positive('MaxFunEvals');
  const found = nelderMead(
    (x) => evaluate(call, [realArray(dims, x), ...call.args.slice(3)], 1)[0],
    re,
    {
      pointTolerance: options.positive('TolX') ?? 1e-4,
      valueTolerance: options.positive('TolFun') ?? 1e-4,
      maxIterations: Math.min(maxIterations ?? maxEvaluations ?? effort, 1e6),
      maxEvaluations: maxEvaluations ?? (maxIterations ? Infinity : effort),
    },
  );
  if (!found.converged)
    call.warn(
      `The search had not settled after ${found.evaluations} evaluations: raise MaxFunEvals and MaxIter.`,
    );
  const report = struct({ iterations: found.iterations, funcCount: found.evaluations });
  return [realArray(dims, found.x), found.value, Number(found.converged), report];
}

function fsolve(call: Call): Returned {
  const { dims, re } = readFinite(call, 1, toReal);
  const options = readOptions(call, 2, ['TolFun', 'MaxIter']);
  const argumentsAt = (x: Float64Array): Call['args'] => [
    realArray(dims, x),
    ...call.args.slice(3),
  ];
  const count = evaluate(call, argumentsAt(re)).length;
  const iterations = Math.min(options.positive('MaxIter') ?? 400, 1e5);
  const { x, residual } = levenbergMarquardt(
    (at) => evaluate(call, argumentsAt(at), count),
    re,
    iterations,
  );
  const solved = vectorNorm(residual) <= (options.positive('TolFun') ?? 1e-6);
  if (!solved)
    call.warn(
      `No solution was found: the residual is still ${vectorNorm(residual).toPrecision(3)}.`,
    );
  return [realArray(dims, x), call.invoke(call.value(0), argumentsAt(x), 1)[0], solved ? 1 : -2];
}

function integral(call: Call): Returned {
  const { AbsTol, RelTol, ArrayValued } = readPairs(call, 3, ['AbsTol', 'RelTol', 'ArrayValued']);
  let dims: Dims = [1, 1];
  /** The real parts of the function's values, then the imaginary ones. */
  const integrand: Integrand = (points) => {
    const valueAt = (x: number[]): ReturnType<typeof toArray> =>
      toArray(call.invoke(call.value(0), [rowVector(x)], 1)[0], 'What the function returns');
    if (ArrayValued && isTrue(call.value(ArrayValued))) {
      return points.map((x) => {
        const value = valueAt([x]);
        dims = value.dims;
        return Float64Array.from([...value.re, ...imaginaryPart(value)]);
      });
    }
    const values = valueAt(points);
    if (values.re.length !== points.length) {
      throw mismatch(
        'What the function returns',
        "one value for each point (use .* and ./, or set 'ArrayValued')",
        values,
      );
    }
    return Array.from(imaginaryPart(values), (im, k) => Float64Array.of(values.re[k], im));
  };
  const tolerances = {
    absolute: AbsTol ? call.number(AbsTol) : 1e-10,
    relative: RelTol ? call.number(RelTol) : 1e-6,
  };
  const { value, error, converged } = integrate(
    integrand,
    [call.number(1), call.number(2)],
    tolerances,
  );
  if (!converged)
    call.warn(`The integral may be off by ${error.toPrecision(2)}, or may not exist.`);
  return [
    complexArray(dims, value.slice(0, value.length / 2), value.slice(value.length / 2)),
    error,
  ];
}

function integrator(name: string, help: string): Definition {
  // The second output of MATLAB's quad is no error bound.
  const outputs = name === 'quad' ? 'q' : '[q, bound]';
  return define(
    `${outputs} = ${name}(f, a, b) | ${name}(f, a, b, name, value, ...)`,
    help,
    integral,
  );
}

export const searches = [
  define(
    '[x, value, flag] = fzero(f, x0) | fzero(f, [a b], options, ...)',
    'A point where f changes sign.',
    fzero,
  ),
  define(
    '[x, value, flag] = fsolve(f, x0) | fsolve(f, x0, options, ...)',
    'A solution of the equations f(x) = 0, near x0.',
    fsolve,
  ),
  define(
    '[x, value, flag] = fminbnd(f, a, b) | fminbnd(f, a, b, options, ...)',
    'A local minimum between a and b.',
    fminbnd,
  ),
  define(
    '[x, value, flag, report] = fminsearch(f, x0) | fminsearch(f, x0, options, ...)',
    'A local minimum, by the Nelder–Mead method.',
    fminsearch,
  ),
  integrator(
    'integral',
    "The integral of f from a to b, which may be infinite. It takes 'AbsTol', 'RelTol' and 'ArrayValued'.",
  ),
  ...['quad', 'quadgk'].map((name) => integrator(name, 'The same as integral.')),
  optionSetter(
    'optimset',
    'Options for searches: TolX, TolFun, MaxIter and MaxFunEvals.',
    SEARCH_OPTIONS,
  ),
  optionSetter('optimoptions', 'As optimset, after the name of a solver.', SEARCH_OPTIONS),
];
