import { describe, expect, test } from 'vitest';
import { messagesOf, run, valueOf } from '../support.ts';

const PLANT = `A = [0 1 0; 2 -0.1 1; 0 0 -1]; B = [0 0; 1 0; 0.5 1]; C = [1 0 0; 0 0 2]; D = [0 0; 0.3 0];
  plant = ss(A, B, C, D, 'StateName', {'a', 'b', 'c'}, 'InputName', {'push', 'pull'}, 'InputUnit', 'N', ...
    'OutputName', {'y', 'z'}, 'OutputUnit', {'m', 'V'});`;
const DESIGN = `${PLANT} d = sparseLqr(plant); K = d.K; T = ss(A - B*K, B, C - D*K, D); L = ss(A, B, K, 0);`;
const gapOf = (found, expected, setup = DESIGN) =>
  valueOf('norm(p(:) - q(:))', `${setup} p = ${found}; q = ${expected};`);
const picturesOf = (source) => run(source).outputs.find(({ kind }) => kind === 'figure').pictures;

describe('a design as a model', () => {
  test.each([
    'step(#, 0:0.5:2)',
    'initial(#, [1 0 0], 0:0.5:2)',
    'lsim(#, ones(3, 2), 0:2)',
    'bode(#, [1 2])',
    'sigma(#, [1 2])',
    'damp(#)',
    'eig(#)',
    'dcgain(#)',
    'norm(#, Inf)',
    'freqresp(tf(#), 1)',
    'pole(zpk(#))',
    'ssdata(c2d(#, 0.1))',
    '[stepinfo(#).Peak]',
  ])('%s is that of the closed loop', (call) => {
    expect(gapOf(call.replace('#', 'd'), call.replace('#', 'T'))).toBeLessThan(1e-9);
  });

  test('it has the labels of its plant, and its own name in a legend', () => {
    const pictures = picturesOf(`${DESIGN} step(T, d)`);
    expect(pictures[0].title).toBe('Step response from push (N)');
    expect(pictures[2].y.label).toBe('z (V)');
    expect(pictures[0].marks.flatMap(({ label }) => label ?? [])).toEqual(['T', 'd']);
  });

  test('with bare matrices its outputs are the states', () => {
    const setup = `${PLANT} d = sparseLqr(A=A, B=B, stateNames={'a', 'b', 'c'}); S = ss(d);`;
    expect(gapOf('S.C', 'eye(3)', setup)).toBe(0);
    expect(valueOf('S.OutputName{3}', setup)).toBe('c');
  });

  test('a dynamic controller adds its states, in the time of the plant', () => {
    const setup = `P = c2d(ss([0 1; 1 0], [0; 1], [1 0], 0, 'StateName', {'a', 'b'}), 0.2);
      d = robustDisk(A=P.A, B=P.B, C=P.C, dt=0.2, center=0, radius=0.95, feedback='dynamic'); c = d.controller;
      law = ss(c.A, c.B, c.C, c.D, 0.2); S = ss(d);`;
    expect(gapOf('step(d, 0:0.2:2)', 'step(feedback(P, law), 0:0.2:2)', setup)).toBeLessThan(1e-9);
    expect(gapOf('margin(d)', 'margin(law*P)', setup)).toBeLessThan(1e-9);
    expect(valueOf('[S.Ts order(S)]', setup).flat()).toEqual([0.2, 4]);
  });

  test.each([
    [
      'steerCovariance(A=1, B=1, W=0.1, N=3, mu0=0, muN=1, Sigma0=1, SigmaN=1)',
      /time-varying.*simulate\(d\)/,
    ],
    ['sparseLqr(A=[1 0; 0 -1], B=[0; 1])', /infeasible, so it has no closed loop/],
    ['invariantSet(A=0.5, B=1, H=[1; -1], h=[1; 1])', /no linear feedback law/],
  ])('%s has none', (design, message) => {
    for (const use of ['ss', 'step', 'margin'])
      expect(messagesOf(`d = ${design}; ${use}(d)`)).toMatch(message);
  });
});

describe('margins', () => {
  test('those of a design are taken at each input, with the other loop closed', () => {
    const setup = `${DESIGN} [Gm, Pm] = margin(d); S = allmargin(d); disks = diskmargin(d);
      second = ss(A - B(:, 1)*K(1, :), B(:, 2), K(2, :), 0);
      first = ss(A - B(:, 2)*K(2, :), B(:, 1), K(1, :), 0); [g, p1] = margin(first);`;
    expect(gapOf('[Gm(1) Pm(1)]', '[g p1]', setup)).toBeLessThan(1e-9);
    expect(gapOf('disks(2).DiskMargin', 'diskmargin(second).DiskMargin', setup)).toBeLessThan(1e-9);
    expect(gapOf('[disks.DiskMargin]', '[diskmargin(L).DiskMargin]', setup)).toBeLessThan(1e-9);
    expect(valueOf('[S(1).Input disks(2).Input]', setup)).toBe('pushpull');
    const titles = picturesOf(`${DESIGN} margin(d)`).map(({ title }) => title.slice(0, 11));
    expect(titles).toEqual(['push: gain ', 'push: phase', 'pull: gain ', 'pull: phase']);
  });

  test('an unstable design has none, even at the input whose own loop is sound', () => {
    const setup = `P = ss([-1 0; 0 2], eye(2), eye(2), 0, 'InputName', {'push', 'pull'});
      d = assess(P, K=[3 0; 0 1]); [Gm, Pm] = margin(d);`;
    expect(gapOf('[Gm Pm]', '[1 0; 1 0]', setup)).toBe(0);
    expect(messagesOf(setup)).toMatch(/stalled[^]*s = 1 that the loop at push cannot move/);
  });

  test('the disk margin is that of Seiler, Packard and Gahinet', () => {
    const disk = valueOf('diskmargin(tf(25, [1 10 10 10]))');
    expect(disk.DiskMargin).toBeCloseTo(0.4581, 4);
    expect(disk.Frequency).toBeCloseTo(1.955, 2);
    expect(disk.GainMargin.flat()).toEqual([expect.closeTo(0.6273, 4), expect.closeTo(1.5942, 4)]);
    expect(disk.PhaseMargin.flat()[1]).toBeCloseTo(25.8, 1);
  });

  test.each([
    ['ss([-1 0; 0 2], [1; 0], [3 1], 0)', /pole at s = 2 that this loop cannot move/],
    ['ss([0.5 0; 0 1], [1; 1], [0.3 0], 0, 0.1)', /pole at z = 1 that this loop does not see/],
    ['tf([1 -1], [1 1]) * tf(3, [1 -1])', /pole at s = 1 that this loop cancels/],
  ])('a hidden instability is explained: %s', (L, cause) => {
    for (const use of ['margin', 'allmargin', 'diskmargin'])
      expect(messagesOf(`m = ${use}(${L});`)).toMatch(cause);
    expect(valueOf(`diskmargin(${L}).DiskMargin`)).toBe(0);
    const [gain, phase] = picturesOf(`margin(${L})`);
    expect(gain.title).toBe('No gain margin');
    expect(phase.caption).toMatch(cause);
  });
});
