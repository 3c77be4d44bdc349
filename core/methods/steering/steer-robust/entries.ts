// The fields that the entries of `uncertainty` and of `specs` share. `name` is such as `specs{2}`.
import { type Matrix, identity, range } from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';

export function stepsOf(
  steps: Matrix | undefined,
  name: string,
  first: number,
  last: number,
): number[] {
  const [from, to = from] = steps?.data ?? [first, last];
  if ((steps?.size ?? 2) <= 2 && first <= from && from <= to && to <= last) {
    return range(to + 1).slice(from);
  }
  if (!steps) throw invalid(name, `${name} needs a horizon of at least 2 steps.`);
  const needed = `one step or [first last], within ${first} to ${last}`;
  throw invalid(
    `${name}.steps`,
    `${name}.steps must be ${needed}, but it is [${steps.data.join(' ')}].`,
  );
}

export function refuseSteps(steps: Matrix | undefined, name: string, on: string): void {
  if (steps) throw invalid(`${name}.steps`, `${name}.steps has no meaning with on="${on}".`);
}

export function mapOf(map: Matrix | undefined, name: string, width: number): Matrix {
  if (!map) return identity(width);
  if (map.columns === width && map.rows > 0) return map;
  const needed = `${width} columns, one for each entry of its signal`;
  throw invalid(`${name}.map`, `${name}.map must have ${needed}, but it is ${map.shape}.`);
}
