// What a machine's displays would read (IEC 61217, clauses 3 to 6).
import { ANGLES, type Settings } from './fields.ts';
import { type Outline, edgeValues } from './outline.ts';

/** In [0, 360). The last remainder turns the 360 that a tiny negative angle leaves into 0. */
export function reducedAngle(degrees: number): number {
  const within = degrees % 360;
  return within < 0 ? (within + 360) % 360 : Math.abs(within);
}

const tenthsOf = (value: number): number => Math.floor(Math.abs(value) * 10 + 0.5);
const written = (tenths: number): string => (tenths / 10).toFixed(1);

/** Angles have no sign, and wrap after rounding. */
export function angleText(degrees: number): string {
  return written(tenthsOf(reducedAngle(degrees)) % 3600);
}

/** Positions have a sign, unless they round to zero. */
function positionText(value: number): string {
  const tenths = tenthsOf(value);
  return (tenths === 0 ? '' : value < 0 ? '-' : '+') + written(tenths);
}

export function readoutsOf(settings: Settings, outline?: Outline): Record<string, string> {
  const [Tx, Ty, Tz] = settings.tableOffset.data;
  const [Rx, Ry, Rz] = settings.receptorOffset.data;
  const positions = { Tx, Ty, Tz, Rx, Ry, Rz, SID: Rz - settings.sourceDistance };
  const readouts: Record<string, string> = {};
  for (const name of ANGLES) readouts[name] = angleText(settings[name]);
  for (const [name, value] of Object.entries(positions)) readouts[name] = positionText(value);
  if (!outline) return readouts;

  for (const [name, values] of Object.entries(edgeValues(outline))) {
    values.forEach((value, k) => {
      const element = values.length > 1 ? String(k + 1).padStart(2, '0') : '';
      readouts[name + element] = name.startsWith('F')
        ? written(tenthsOf(value))
        : positionText(value);
    });
  }
  return readouts;
}
