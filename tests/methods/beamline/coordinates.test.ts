import { expect, test } from 'vitest';
import { identity } from '../../../core/linalg/index.ts';
import { beamlineMethods } from '../../../core/methods/beamline/index.ts';
import { FRAMES } from '../../../core/methods/beamline/transform-coordinates/fields.ts';
import { transformCoordinates } from '../../../core/methods/beamline/transform-coordinates/index.ts';
import { toJson } from '../../../core/methods/index.ts';
import { readCase } from '../../support/cases.ts';

const everything = readCase('transformCoordinates', 'receptor-to-dicom').input;

function solved(input) {
  const outcome = transformCoordinates.run({ from: 'b', to: 'p', ...input });
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}

const near = (values) => values.map((value) => expect.closeTo(value, 10));

test('every method of the family warns against clinical use', () => {
  for (const { info } of beamlineMethods) expect(info.summary).toMatch(/never for clinical use/);
});

test('going between any two frames agrees with going by way of the patient', () => {
  const matrix = (from, to) => solved({ ...everything, from, to }).matrix;
  for (const from of FRAMES) {
    expect(matrix(from, from).minus(identity(4)).norm()).toBeLessThan(1e-12);
    for (const to of FRAMES) {
      const indirect = matrix('p', to).times(matrix(from, 'p'));
      expect(matrix(from, to).minus(indirect).norm()).toBeLessThan(1e-11);
    }
  }
});

test.each([
  [50, 330],
  [-200, 75],
  [1e6, -725],
])('the beam at gantry %d and couch %d', (gantry, support) => {
  const [g, s] = [gantry, support].map((degrees) => ((degrees % 360) * Math.PI) / 180);
  const direction = [-Math.sin(g) * Math.cos(s), Math.sin(g) * Math.sin(s), -Math.cos(g)];
  expect(solved({ settings: { gantry, support } }).beamDirection).toEqual(near(direction));
});

test('quarter turns are exact, with no negative zero', () => {
  const { rotation, beamDirection } = solved({ settings: { gantry: -270, support: 180 } });
  expect(rotation.to2DArray()).toEqual([
    [0, 0, -1],
    [0, -1, 0],
    [-1, 0, 0],
  ]);
  expect(beamDirection).toEqual([1, 0, 0]);
});

test('a patient on the left side has the left hand down', () => {
  const left = { from: 'p', to: 'f', directions: [1, 0, 0], settings: { patientPhi: 90 } };
  expect(solved(left).directions.getRow(0)).toEqual([0, 0, -1]);
});

test('opposite support and eccentric angles shift the table without turning it', () => {
  const settings = { support: 15, eccentric: 345, eccentricDistance: 70, tableOffset: [0, 70, 0] };
  const { rotation, translation } = solved({ from: 't', to: 'f', settings });
  expect(rotation.minus(identity(3)).norm()).toBeLessThan(1e-15);
  expect(translation.map((value) => value.toFixed(3))).toEqual(['18.117', '2.385', '0.000']);
});

test('units set the source distance only', () => {
  expect(solved({ units: 'mm' }).source).toEqual([0, 0, 1000]);
  expect(solved({ units: 'mm', settings: { sourceDistance: 80 } }).source).toEqual([0, 0, 80]);
});

test('a point may be a column', () => {
  expect(solved({ points: [[1], [2], [-100]] }).points.to2DArray()).toEqual([[1, 2, 0]]);
});

test('leaves along Y share the span of X, in the plane that is asked for', () => {
  const { field, readouts } = solved({
    to: 'b',
    field: { X1: -2, X2: 4, FY: [2, 6], distance: 50 },
  });
  expect(field.corners[1].to2DArray()).toEqual([
    [1, -3, -50],
    [4, -3, -50],
    [4, 3, -50],
    [1, 3, -50],
  ]);
  expect(readouts).toMatchObject({ Y102: '-3.0', Y201: '+1.0', FY02: '6.0', FX: '6.0' });
});

test('readouts round halves away from zero, and wrap afterwards', () => {
  const settings = { gantry: -0.04, wedge: 0.25, pitch: -360, tableOffset: [-0.25, 0.25, -0.049] };
  const { readouts, angles } = solved({ settings });
  expect(readouts).toMatchObject({
    gantry: '0.0',
    wedge: '0.3',
    Tx: '-0.3',
    Ty: '+0.3',
    Tz: '0.0',
  });
  expect(angles.pitch).toBe(0);
});

test.each([
  ['from', { from: 'patient' }],
  ['units', { units: 'm' }],
  ['settings.gantry', { settings: { gantry: Infinity } }],
  ['settings.sourceDistance', { settings: { sourceDistance: 0 } }],
  ['settings.supportOffset', { settings: { supportOffset: [1, 2, 3] } }],
  ['points', { points: [[1, 2]] }],
  [
    'Sigma',
    {
      Sigma: [
        [1, 2],
        [2, 1],
      ],
    },
  ],
  [
    'Sigma',
    {
      Sigma: [
        [1, 0.1],
        [0, 1],
      ],
    },
  ],
  ['Sigma', { Sigma: 1 }],
  ['field', { field: { FX: 1, X1: 0, FY: 1 } }],
  ['field', { field: { FX: 1 } }],
  ['field', { field: { FX: [1, 2], FY: [1, 2] } }],
  ['field.X2', { field: { X1: [1, 2], X2: 3, FY: 1 } }],
  ['field.FX', { field: { FX: -1, FY: 1 } }],
])('a bad %s is invalid', (field, change) => {
  const outcome = transformCoordinates.run({ from: 'b', to: 'p', ...change });
  expect(outcome).toMatchObject({ status: 'invalid', field });
});

test('the pictures are finite, with a handle on each dial and edge', () => {
  const input = { ...everything, field: { X1: [-1, -2], X2: [3, 4], FY: 6 } };
  const pictures = transformCoordinates.pictures(input, solved(input), { frames: FRAMES });
  expect(JSON.stringify(toJson(pictures))).not.toMatch(/NaN|Infinity/);
  const places = pictures
    .flatMap(({ handles = [] }) => handles)
    .map((handle) => (handle.place ?? handle.moves[0]).field);
  const edges = ['X1', 'X2', 'X1', 'X2', 'FY'].map((name) => `field.${name}`);
  expect(places).toEqual(['settings.gantry', 'settings.support', ...edges]);
});
