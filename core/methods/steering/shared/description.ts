// The help and the other names that the steering methods share.

export const OKAMOTO =
  'K. Okamoto, M. Goldshtein and P. Tsiotras, Optimal Covariance Control for Stochastic Systems Under Chance Constraints, 2018';
export const BALCI =
  'I. M. Balci and E. Bakolas, Covariance Control of Discrete-Time Gaussian Linear Systems Using Affine Disturbance Feedback Control Policies, 2021';

export const WHICH_STEPS =
  '`Q` weighs the states at steps 0 to N − 1 in `steerCovariance` and `steerWasserstein`, but at steps 1 to N in `assignOutputCovariance` and `steerRobust`.';
export const HELD_INPUT =
  'With `T`, the plant is continuous and is sampled exactly every T/N, with the input held and `W` an intensity. `Q` and `R` still weigh each step, and limits hold at the steps, not between them.';

export const resultAliases = { v: 'feedforward', SigmaU: 'inputCovariance' } as const;

export const steeringAliases = {
  H: 'stateNormals',
  h: 'stateBounds',
  SigmaTarget: 'SigmaN',
  ...resultAliases,
} as const;

/** A cart that is to come to rest at its mark. */
export const CART = {
  A: '[1 0.2; 0 1]',
  B: '[0.02; 0.2]',
  N: '20',
  W: '[0.0001 0; 0 0.0001]',
  mu0: '[-3 0]',
  Sigma0: '[0.1 0; 0 0.02]',
  muN: '[0 0]',
  SigmaN: '[0.01 0; 0 0.01]',
};

export const steeringResults = {
  cost: "The expected sum of x'Qx + u'Ru over steps 0 to N − 1.",
  effort: "The expected sum of u'Ru.",
  feedforward: 'The feedforward input v, a row per step.',
  K: 'The gain at each step, for u = v − K (x − mu). Only with policy "markov".',
  dither:
    'The covariance of noise that the controller adds. Only an exact or a soft target can need any.',
  historyGain: 'H, for u_k = v_k − Σ H_kj signal_j. With the other feedback policies.',
  mu: 'The mean at steps 0 to N, a row per step.',
  Sigma: 'The covariance at steps 0 to N.',
  inputCovariance: 'The covariance of the input at each step.',
  stateViolation: 'The chance of crossing each wall, a row per step from 0.',
  inputViolation: 'The chance of breaking each input limit, a row per step from 0.',
  riskBound: 'The sum of those chances, which bounds the chance that any is broken.',
  iterations: 'The number of convex problems that the successful search solved.',
};
