// From an infeasible call, through the search, to the edited text and its design.
import { describe, expect, test } from 'vitest';
import { findReliefs, findRemedy } from '../../../core/language/index.ts';
import { inputData, methodOf } from '../../../core/language/methods/design.ts';
import { withEdits } from '../../../core/methods/index.ts';
import { expectError, run, valuesOf } from '../../language/run.ts';
import { inputsOf, textsOf } from './support.ts';

const CART = 'A=[1 0.2; 0 1], B=[0.02; 0.2]';
const STEER = `steerCovariance(${CART}, W=0.001*eye(2), N=8, mu0=[-1 0], Sigma0=0.01*eye(2), muN=[0 0]`;
const DISK = 'diskVariance(A=[0 1; -2 -0.1], B=[0; 1], W=0.1*eye(2), center=-2';
const ROBUST = 'robustDisk(A=[0 1; 1 -0.2], B=[0; 1], G=[0; 0.3], deltaRight=[1 0], center=-4';
const OUTPUT = `assignOutputCovariance(${CART}, N=6, W=[0.0001 0; 0 0.004], Sigma0=[0.1 0; 0 0.05]`;

const DISTURBED = `steerRobust(A=[1.05 0.3; -0.1 0.9], B=[0.1; 0.5], N=3, Bd=[0.3; 0.2], W=0.01*eye(2), ...
  uncertainty=struct(norm="box", radius=0.4)`;

const PROBLEMS = [
  [
    `${DISTURBED}, specs=struct(kind="meanSquare", steps=3, bound=0.05))`,
    [['specs{1}.bound'], ['rho']],
  ],
  [
    `${DISTURBED}, specs={struct(kind="meanSquare", bound=9), struct(kind="covariance", steps=3, bound=0.001*eye(2))})`,
    [['specs{2}.bound']],
  ],
  [`${DISK}, radius=1, maxVariance=sqrt([0.0001 100]))`, [['maxVariance']]],
  [`${STEER}, SigmaN=0.0005*eye(2))`, [['SigmaN']]],
  [
    `${STEER}, stateNormals=[1 0; 0 1], stateBounds=[0.02 5], stateRisk=0.01)`,
    [['stateBounds'], ['stateBounds']],
  ],
  [
    `${STEER}, SigmaN=0.0005*eye(2), stateNormals=[0 1], stateBounds=0.3, stateRisk=0.01)`,
    [['stateBounds', 'SigmaN']],
  ],
  [`${DISK}, radius=1, maxVariance=[0.01 NaN])`, [['maxVariance']]],
  [`${DISK}, radius=1, maxVariance=[0.01 0.01])`, [['maxVariance', 'maxVariance']]],
  [`${ROBUST}, radius=3.6, deltaLeft=[0; 0.3], maxHinf=0.01)`, [['maxHinf']]],
  [`${ROBUST}, radius=0.5, deltaLeft=[0; 3])`, [['radius'], ['deltaLeft']]],
  [`${OUTPUT}, maxVariance=[0.15 0.001])`, [['maxVariance'], ['maxVariance']]],
  [`${OUTPUT}, maxCovariance=repmat({0.01*eye(2)}, 1, 6))`, [['maxCovariance']]],
];

const cardOf = (source) => run(source).outputs[0].value;

describe.each(PROBLEMS)('%s', (call, fields) => {
  test('is solved by each remedy, and not by a fifth less of any change', () => {
    const { status, unsolved } = cardOf(`d = ${call}`);
    expect(status).toBe('infeasible');
    const design = structuredClone(unsolved);
    const [method, input] = [methodOf(design), inputData(design.input)];
    const loosenings = method.loosenings(input);
    const remedies = findReliefs(design).map((relief) => findRemedy(design, relief));
    expect(remedies.map(({ moves }) => moves.map(({ field }) => field))).toEqual(fields);

    for (const { moves, edits } of remedies) {
      const [text] = textsOf(inputsOf(`d = ${call}`, 'plot(d)').loosened(edits));
      expect(cardOf(text).status, text).toBe('solved');
      for (const short of moves) {
        const lesser = moves.flatMap((move) => {
          const { current, edits } = loosenings[move.index];
          return edits(move === short ? current + 0.8 * (move.value - current) : move.value);
        });
        expect(method.run(withEdits(input, lesser)).status).not.toBe('solved');
      }
    }
  });
});

describe('whyInfeasible', () => {
  // The last step's noise reaches the velocity whatever the controller does.
  const call = `d = ${OUTPUT}, maxVariance=[NaN 0.001]);`;

  test('gives the advice and the loosened design', () => {
    const { assigned, error } = run(`${call} why = whyInfeasible(d); r = why.remedies(1);`);
    expect(error).toBeUndefined();
    const source = `a = r.advice; v = r.values; s = r.design.status; again = assignOutputCovariance(r.design).status;`;
    const { a, v, s, again } = valuesOf(source, { inputs: assigned });
    expect(a).toMatch(/^The variance limit on output 2 must be at least 0\.004\d?\.$/);
    expect(v).toBeGreaterThanOrEqual(0.004);
    expect(v).toBeLessThanOrEqual(0.0041);
    expect([s, again]).toEqual(['solved', 'solved']);
  });

  test('prints its findings as a statement', () => {
    expect(run(`${call} whyInfeasible(d)`).outputs[0].text).toMatch(
      /^One constraint.*\n- The variance/,
    );
    expect(run(`whyInfeasible(${DISK}, radius=1))`).outputs[0].text).toBe(
      'The design is solved.\n',
    );
  });

  test('takes only a design', () => {
    expectError('whyInfeasible(3)', '3', /must be the result of a design method/);
  });
});
