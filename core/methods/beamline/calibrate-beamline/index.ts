import { defineMethod } from '../../declaration/index.ts';
import { SEARCH_CHECKS } from '../shared/evaluate.ts';
import { openLoopLoosenings } from '../shared/loosenings.ts';
import { OPEN_LOOP_SOURCE, SEARCH_NOTES, SPOT_RESULTS, WARNING } from '../shared/text.ts';
import { CURRENT_NAMES, beamlineFields } from './fields.ts';
import { beamlinePictures, beamlinePlotOptions } from './pictures.ts';
import { calibrate } from './solve.ts';
import { beamlineLoop, phaseSpaceArea } from './track.ts';

export const calibrateBeamline = defineMethod({
  name: 'calibrateBeamline',
  title: 'Focus a model proton beam to a round spot',
  summary:
    'Finds the quadrupole currents that bring a proton beam to the smallest spot at the end of a line of magnets and drifts, ' +
    'with the ratio $\\kappa$ of its largest variance to its least at most `kappaMax`. ' +
    "A quadrupole gives $x'' = -k x$ and $y'' = k y$, where $k$ is its gradient over the beam's rigidity. " +
    WARNING,
  sources: [OPEN_LOOP_SOURCE],
  notes: [
    'The optics are linear, with no bends, fringe fields, saturation, energy spread, scattering or apertures.',
    "The state (x, x', y, y') is in mm and mrad, as the pictures are labelled; m and rad work unchanged.",
    ...SEARCH_NOTES,
    'The paper gives neither its lattice nor its incoming beam, so its figures cannot be reproduced. Its energy, its 100 A and its kappa of 1.09 are used here with a lattice of our own.',
  ],
  example: {
    energy: '200',
    lengths: '[1 0.3 0.4 0.3 0.4 0.3 1.5]',
    gradientPerAmp: '[0 0.1 0 -0.1 0 0.1 0]',
    twiss: '[2 -0.5 5; 3 0.5 3]',
  },
  fields: beamlineFields,
  solve: calibrate,
  results: {
    currents: 'The current of each quadrupole, in A.',
    cost: 'The mean of x² + y² at the end, plus the terms of Q and R.',
    ...SPOT_RESULTS,
    strengths: 'k of each quadrupole, in 1/m².',
    rigidity: 'The momentum of a proton over its charge, in T m.',
    transfer: 'The 4×4 matrix of the whole line.',
    mu: "The mean at the entry and at each element's exit, a row each.",
    Sigma: 'The covariance at the same places.',
    envelope: 'The widths `sigmaX` and `sigmaY` at the distances `s`, ten to an element.',
    gradient: 'The slope of the cost in each current.',
    spotSlopes: 'The slope of the spot in each current.',
  },
  headline: ['cost', 'kappa', 'spot', 'currents'],
  checks: [...SEARCH_CHECKS, phaseSpaceArea],
  plotOptions: beamlinePlotOptions,
  pictures: beamlinePictures,
  loop: beamlineLoop,
  openLoop: true,
  loosenings: (input) =>
    openLoopLoosenings(input, CURRENT_NAMES, input.currentMin, input.currentMax),
});
