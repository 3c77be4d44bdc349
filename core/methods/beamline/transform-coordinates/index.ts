import { defineMethod } from '../../declaration/index.ts';
import { WARNING } from '../shared/text.ts';
import { COORDINATE_CHECKS } from './checks.ts';
import { coordinateFields } from './fields.ts';
import { coordinatePictures, coordinatePlotOptions } from './pictures.ts';
import { transform } from './solve.ts';

export const transformCoordinates = defineMethod({
  name: 'transformCoordinates',
  title: 'Coordinates of a model radiotherapy machine',
  summary:
    'Carries points, directions, a covariance and a field outline between the frames of IEC 61217, and says what the displays would read. ' +
    'The frames are the fixed room `f`, the gantry `g`, the beam-limiting device `b`, the wedge `w`, the image receptor `r`, the patient support `s`, ' +
    'its eccentric rotation `e`, the table top `t`, the patient `p` and the patient as `dicom` has it. ' +
    WARNING,
  sources: [
    'GB/T 18987-2015, the Chinese edition of IEC 61217:2008, Radiotherapy equipment: coordinates, movements and scales',
  ],
  notes: [
    'This is our reading of a scanned translation whose figures are missing. It claims no conformity with the standard, and is not for planning, positioning or quality assurance.',
    '`f` has its origin at the isocentre, Y towards the gantry and Z up. `b` has its origin at the source, and the beam runs along its −Z. Y of `w` points to the thin edge. `p` has X left, Y to the head and Z to the front; `dicom` has X left, Y to the back and Z to the head.',
    "Each frame is displaced along its mother's axes and then turned about its own origin, by the right-hand rule. The mothers run f, g, b, w and g, r on the beam's side, and f, s, e, t, p, dicom on the patient's.",
    'As (`patientPhi`, `patientTheta`), head first is (0, 0) supine, (180, 0) prone, (90, 0) on the left side and (270, 0) on the right. Feet first is (0, 180) supine and (180, 180) prone.',
    "The four worked examples of annex A and the matrices of annex F are reproduced. No printed number confirms the order of pitch and roll, or of the patient's angles: each is taken about the axis as already turned. Frame `r`, `supportOffset`, the wedge's sideways offsets, the sign of SID and the order of the leaves rest on the text alone.",
    'The default source distance, equal leaf widths, and readouts in tenths of a degree and of a mm are our choices. The older scales of IEC 60601-2-1 are not offered.',
  ],
  example: {
    from: '"b"',
    to: '"p"',
    settings: 'struct(gantry=50, support=330)',
    points: '[0 0 -100; 5 0 -100]',
  },
  fields: coordinateFields,
  solve: transform,
  results: {
    rotation: 'With `translation`, takes a point x in `from` to rotation·x + translation in `to`.',
    translation: 'The origin of `from`, in `to`.',
    matrix: 'The same map as a 4×4 matrix.',
    points: 'The given points in `to`, a row each.',
    directions: 'The given directions in `to`, a row each.',
    Sigma: 'The given covariance in `to`, 3×3.',
    source: 'The source, in `to`.',
    isocenter: 'The isocentre, in `to`.',
    beamDirection: 'The unit vector away from the source, in `to`.',
    field:
      'The edges X1, X2, Y1, Y2 and sizes FX, FY in b, and `corners`: for each element the rows (X1, Y1), (X2, Y1), (X2, Y2), (X1, Y2) in `to`.',
    angles: 'Each angle, reduced to at least 0 and below 360.',
    readouts:
      "The displays' texts: the angles, Tx to Tz, Rx to Rz, SID and the field's values. Leaves add their number, as in X103.",
  },
  headline: ['points', 'beamDirection', 'rotation', 'translation'],
  checks: COORDINATE_CHECKS,
  plotOptions: coordinatePlotOptions,
  pictures: coordinatePictures,
});
