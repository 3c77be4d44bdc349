import { frobeniusNorm, maxAbs } from '../../../linalg/index.ts';
import { unitAlong } from '../../units/index.ts';
import { marginOn } from '../shared/mean-model.ts';
import type { Setting } from '../shared/setting.ts';
import type { Row } from '../shared/problem.ts';
import type { Frame } from './frames.ts';
import type { ScaledRow } from './tangents.ts';

/**
 * Gives each row a unit: that of its normal, unless its half-space's margin and spread are always
 * less, or the guessed spread at its step is much more.
 */
export function withUnits(
  { plan, units }: Setting,
  rows: readonly Row[],
  frames: readonly Frame[],
): ScaledRow[] {
  const sizes = { state: [] as number[], input: [] as number[] };
  const spreads = rows.map((row) => {
    const frame = frames.at(row.step)?.[row.on] ?? frames[frames.length - 1].next;
    const spread = frobeniusNorm(row.normal.T.times(frame));
    const size = Math.max(Math.abs(marginOn(plan, row)), spread / 100);
    sizes[row.on][row.index] = Math.max(sizes[row.on].at(row.index) ?? 0, size);
    return spread;
  });
  return rows.map((row, i) => {
    const unit = Math.min(
      unitAlong(row.normal.data, units[row.on]),
      sizes[row.on][row.index] || Infinity,
    );
    return { ...row, unit: Math.max(unit, row.on === 'state' ? spreads[i] / 2 : 0) };
  });
}

/**
 * If the constraints are symmetric about the planned mean, then by convexity the mean stays there,
 * and each pair of rows is one limit on a variance. Gives one row of each pair in that case.
 */
export function withoutMirrors({ problem, plan }: Setting): Row[] | undefined {
  if (problem.budget && plan.v.some((v) => maxAbs(v) > 0)) return undefined;
  const unpaired = new Map<string, number>();
  const kept: Row[] = [];
  for (const row of problem.rows) {
    const key = (sign: number): string =>
      [
        row.on,
        row.step,
        row.z,
        marginOn(plan, row),
        ...row.normal.data.map((a) => sign * a),
      ].join();
    const waiting = unpaired.get(key(-1)) ?? 0;
    if (waiting > 0) {
      unpaired.set(key(-1), waiting - 1);
    } else {
      unpaired.set(key(1), (unpaired.get(key(1)) ?? 0) + 1);
      kept.push(row);
    }
  }
  return 2 * kept.length === problem.rows.length ? kept : undefined;
}
