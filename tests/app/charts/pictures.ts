// Small pictures that between them have every kind of mark.
import type { Picture } from '../../../core/methods/index.ts';

const steps = [0, 1, 2, 3, 4, 5, 6];
const decay = steps.map((k) => 0.6 ** k);

export const PICTURES: Record<string, Picture> = {
  plane: {
    title: 'Plane',
    x: { label: 'x' },
    y: { label: 'y' },
    equal: true,
    marks: [
      { kind: 'wall', normal: [0.2, 1], bound: 0.6, label: 'wall', field: 'bounds', entry: 0 },
      {
        kind: 'paths',
        paths: [-0.2, 0.3].map((gap) => ({ x: [-6, -3, 0], y: [1 + gap, gap, 0] })),
        tone: 'faint',
        label: 'samples',
      },
      {
        kind: 'ellipses',
        ellipses: [{ center: [-6, 1], covariance: [0.1, -0.04, 0.05], sigmas: 2 }],
        filled: true,
        label: '2σ',
      },
      {
        kind: 'polygon',
        x: [-0.4, 0.4, 0],
        y: [-0.3, -0.3, 0.4],
        tone: 'target',
        dashed: true,
        label: 'goal',
      },
      { kind: 'line', x: [-6, -3, 0], y: [1, 0, 0], label: 'mean' },
    ],
  },
  poles: {
    title: 'Poles',
    x: { label: 'Re' },
    y: { label: 'Im' },
    equal: true,
    half: true,
    marks: [
      {
        kind: 'disk',
        center: [0.3, 0],
        radius: 0.5,
        filled: true,
        tone: 'constraint',
        label: 'disk',
      },
      {
        kind: 'points',
        x: [1.1, 0.9],
        y: [0, 0.4],
        symbol: 'cross',
        tone: 'reference',
        label: 'open loop',
      },
      { kind: 'points', x: [0.4, 0.4], y: [0.2, -0.2], label: 'closed loop' },
      { kind: 'rule', axis: 'x', at: 0, dashed: true },
    ],
  },
  bars: {
    title: 'Variances',
    x: { names: ['position', 'speed'] },
    y: { label: 'variance' },
    half: true,
    marks: [
      { kind: 'bars', x: [1, 2], y: [0.4, 1.3], thickness: 0.3, offset: -0.16, label: 'true' },
      {
        kind: 'bars',
        x: [1, 2],
        y: [0.6, 1.5],
        thickness: 0.3,
        offset: 0.16,
        tone: 1,
        label: 'bound',
      },
      { kind: 'rule', axis: 'y', at: 1.8, tone: 'constraint', label: 'limit' },
    ],
  },
  logarithmic: {
    x: { label: 'step', whole: true },
    y: { label: 'risk', log: true },
    caption: 'A zero or a gap breaks the line.',
    marks: [
      {
        kind: 'band',
        x: steps,
        low: decay.map((y) => y / 5),
        high: decay.map((y) => 2 * y),
        label: 'band',
      },
      { kind: 'line', x: steps, y: [1, 0.6, 0, 0.2, NaN, 0.08, 0.05], steps: true, label: 'held' },
      { kind: 'stems', x: [1, 3], y: [0.1, 0.03], tone: 2, label: 'stems' },
    ],
  },
  network: {
    title: 'Network',
    x: { hidden: true },
    y: { hidden: true },
    equal: true,
    half: true,
    marks: [
      {
        kind: 'links',
        links: [
          { from: [0, 0], to: [1, 1], width: 2, tip: '1 to 2' },
          { from: [1, 1], to: [2, 0] },
        ],
        arrows: true,
        bent: true,
      },
      { kind: 'points', x: [0, 1, 2], y: [0, 1, 0], symbol: 'ring', radius: [4, 6, 8], tone: 3 },
      { kind: 'text', x: [1], y: [0.8], text: ['<b>leader</b>'] },
    ],
  },
  heatmap: {
    title: 'Gain',
    x: { label: 'state' },
    y: { label: 'input' },
    half: true,
    marks: [
      { kind: 'heatmap', rows: 2, columns: 4, values: [2, -1, 0, 1e-9, 0, NaN, -2, 1], label: 'K' },
    ],
  },
};
