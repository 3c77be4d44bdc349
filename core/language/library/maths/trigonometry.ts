import { broadcast, complexDivide } from '../../operations/index.ts';
import { readAll, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import * as complex from './complex.ts';
import { type ComplexFunction, type RealFunction, ofOne, ofTwo } from './entrywise.ts';

const DEGREE = Math.PI / 180;

interface Elementary {
  real: RealFunction;
  complex: ComplexFunction;
}

/** A function and its inverse, and the same for its reciprocal. */
function family(
  [name, noun, reciprocal, reciprocalNoun]: readonly [string, string, string, string],
  direct: Elementary,
  inverse: Elementary,
): Definition[] {
  return [
    ofOne(name, `The ${noun}.`, direct.real, direct.complex),
    ofOne(`a${name}`, `The inverse ${noun}.`, inverse.real, inverse.complex),
    ofOne(
      reciprocal,
      `The ${reciprocalNoun}.`,
      (x) => 1 / direct.real(x),
      (a, b) => complexDivide(1, 0, ...direct.complex(a, b)),
    ),
    ofOne(
      `a${reciprocal}`,
      `The inverse ${reciprocalNoun}.`,
      (x) => inverse.real(1 / x),
      (a, b) => inverse.complex(...complexDivide(1, 0, a, b)),
    ),
  ];
}

/** The sine of x degrees and some right angles, exact at the multiples of 90. */
function sineOfDegrees(x: number, rightAngles: number): number {
  const angle = x % 360;
  const nearest = Math.round(angle / 90);
  const rest = (angle - 90 * nearest) * DEGREE;
  const quarter = (nearest + rightAngles + 4) % 4;
  const size = quarter % 2 === 0 ? Math.sin(rest) : Math.cos(rest);
  return quarter < 2 ? size : 0 - size;
}

export const trigonometry = [
  ...family(
    ['sin', 'sine', 'csc', 'cosecant'],
    { real: Math.sin, complex: complex.turned(complex.sinh) },
    { real: Math.asin, complex: complex.asin },
  ),
  ...family(
    ['cos', 'cosine', 'sec', 'secant'],
    { real: Math.cos, complex: complex.cos },
    { real: Math.acos, complex: complex.acos },
  ),
  ...family(
    ['tan', 'tangent', 'cot', 'cotangent'],
    { real: Math.tan, complex: complex.turned(complex.tanh) },
    { real: Math.atan, complex: complex.turned(complex.atanh) },
  ),
  ...family(
    ['sinh', 'hyperbolic sine', 'csch', 'hyperbolic cosecant'],
    { real: Math.sinh, complex: complex.sinh },
    { real: Math.asinh, complex: complex.turned(complex.asin) },
  ),
  ...family(
    ['cosh', 'hyperbolic cosine', 'sech', 'hyperbolic secant'],
    { real: Math.cosh, complex: complex.cosh },
    { real: Math.acosh, complex: complex.acosh },
  ),
  ...family(
    ['tanh', 'hyperbolic tangent', 'coth', 'hyperbolic cotangent'],
    { real: Math.tanh, complex: complex.tanh },
    { real: Math.atanh, complex: complex.atanh },
  ),
  ofTwo('atan2(y, x)', 'The angle of the point (x, y), from -pi to pi.', Math.atan2),
  ofOne('sind', 'The sine of degrees.', (x) => sineOfDegrees(x, 0)),
  ofOne('cosd', 'The cosine of degrees.', (x) => sineOfDegrees(x, 1)),
  ofOne('tand', 'The tangent of degrees.', (x) => sineOfDegrees(x, 0) / sineOfDegrees(x, 1)),
  ofOne(
    'asind',
    'The inverse sine, in degrees.',
    (x) => Math.asin(x) / DEGREE,
    complex.scaled(complex.asin, 1 / DEGREE),
  ),
  ofOne(
    'acosd',
    'The inverse cosine, in degrees.',
    (x) => Math.acos(x) / DEGREE,
    complex.scaled(complex.acos, 1 / DEGREE),
  ),
  ofOne('atand', 'The inverse tangent, in degrees.', (x) => Math.atan(x) / DEGREE),
  ofTwo(
    'atan2d(y, x)',
    'The angle of the point (x, y), in degrees.',
    (y, x) => Math.atan2(y, x) / DEGREE,
  ),
  ofOne('deg2rad', 'Degrees as radians.', (x) => x * DEGREE),
  ofOne('rad2deg', 'Radians as degrees.', (x) => x / DEGREE),
  ofOne('wrapToPi', 'The same angle, from -pi to pi.', (x) =>
    Math.abs(x) <= Math.PI
      ? x
      : x - 2 * Math.PI * Math.sign(x) * Math.ceil(Math.abs(x) / (2 * Math.PI) - 0.5),
  ),
  ofOne('sinc', 'sin(pi x) / (pi x).', (x) =>
    x === 0 ? 1 : sineOfDegrees(180 * x, 0) / (Math.PI * x),
  ),
  define('[theta, r] = cart2pol(x, y)', 'Polar coordinates from Cartesian ones.', (call) => {
    const [x, y] = readAll(call, toReal);
    return [broadcast(y, x, Math.atan2), broadcast(x, y, Math.hypot)];
  }),
  define('[x, y] = pol2cart(theta, r)', 'Cartesian coordinates from polar ones.', (call) => {
    const [theta, r] = readAll(call, toReal);
    return [Math.cos, Math.sin].map((part) =>
      broadcast(theta, r, (angle, radius) => radius * part(angle)),
    );
  }),
];
