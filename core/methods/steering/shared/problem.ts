import { type Matrix, normalQuantile, range, sum, tabulate } from '../../../linalg/index.ts';
import {
  type ChanceConstraint,
  type Table,
  type ValuesOf,
  brief,
  invalid,
} from '../../declaration/index.ts';
import { stepsOf } from '../../plant/index.ts';
import type { steeringFields } from './fields.ts';
import { type Names, nameOf, namesOf } from './names.ts';

export type SteeringInput = ValuesOf<typeof steeringFields>;
export type Policy = SteeringInput['policy'];

/** One half-space at one step. It holds exactly when z·sigma ≤ margin. */
export interface Row extends ChanceConstraint {
  /** Φ⁻¹(1 − risk) */
  z: number;
}

/** x_{k+1} = A_k x_k + B_k u_k + w_k, with w_k ~ N(0, noise_k) and x_0 ~ N(mu0, Sigma0). */
export interface System {
  N: number;
  n: number;
  m: number;
  A: Matrix[];
  B: Matrix[];
  noise: Matrix[];
  mu0: Matrix;
  Sigma0: Matrix;
}

export interface SteeringProblem extends System {
  Q: Matrix[];
  R: Matrix[];
  /** NaN where the final mean is free. */
  muN: Matrix;
  SigmaN?: Matrix;
  /** The final covariance must equal SigmaN, not just stay below it. */
  exact: boolean;
  /** If given, muN and SigmaN bind nothing: the squared Wasserstein distance to them has this price. */
  softWeight?: number;
  /** An objective below this need not be told from zero. */
  negligible?: number;
  budget?: number;
  rows: Row[];
  /** How many half-spaces there are at a step. */
  halfSpaces: Record<Row['on'], number>;
  policy: Policy;
  memory: number;
  names: Names;
}

/** Applies the rules that span several fields. */
export function toProblem(input: SteeringInput): SteeringProblem {
  const { Q, R, mu0, Sigma0, SigmaN, policy } = input;
  const exact = input.terminal === 'exact';
  if (exact && !SigmaN) throw invalid('terminal', 'terminal="exact" needs SigmaN.');
  if (exact && policy !== 'markov') {
    throw invalid('terminal', `terminal="exact" needs policy "markov", but policy is "${policy}".`);
  }
  const system = dynamicsOf(input);
  const names = namesOf(input);
  const rows = [...rowsOn('state', input), ...rowsOn('input', input)];
  return {
    ...system,
    names,
    Q,
    R,
    mu0,
    Sigma0,
    SigmaN,
    exact,
    policy,
    muN: input.muN ?? tabulate(system.n, 1, () => NaN),
    budget: input.effortBudget,
    rows: shareRisk(rows, input.totalRisk, names),
    halfSpaces: {
      state: input.stateBounds?.values.columns ?? 0,
      input: input.inputBounds?.values.columns ?? 0,
    },
    memory: readMemory(input),
  };
}

/** The matrices of each step, which are sampled if the plant is continuous. */
export function dynamicsOf(input: Parameters<typeof stepsOf>[0]): Omit<System, 'mu0' | 'Sigma0'> {
  const steps = stepsOf(input);
  const [A, B, noise] = (['A', 'B', 'noise'] as const).map((name) =>
    steps.map((step) => step[name]),
  );
  return { N: steps.length, n: B[0].rows, m: B[0].columns, A, B, noise };
}

/** Whether a wider spread can ever help. Under a bound it cannot, so no dither is needed. */
export function mayDither({ exact, softWeight }: SteeringProblem): boolean {
  return exact || softWeight !== undefined;
}

/** The target as a constraint, if it is one. */
export function hardTarget({ SigmaN, softWeight }: SteeringProblem): Matrix | undefined {
  return softWeight === undefined ? SigmaN : undefined;
}

/** f at every step, computed only where one of its matrices changes. */
export function mapSteps<Value>(
  sequences: readonly (readonly Matrix[])[],
  f: (...matrices: Matrix[]) => Value,
): Value[] {
  const values: Value[] = [];
  for (const k of sequences[0].keys()) {
    const repeats = k > 0 && sequences.every((sequence) => sequence[k] === sequence[k - 1]);
    values.push(repeats ? values[k - 1] : f(...sequences.map((sequence) => sequence[k])));
  }
  return values;
}

function readMemory({ policy, memory, N }: SteeringInput): number {
  if (memory === undefined) return policy === 'auxiliary' ? 1 : N;
  if (policy !== 'disturbance' && policy !== 'auxiliary') {
    const needed = 'policy "disturbance" or "auxiliary"';
    throw invalid('memory', `memory needs ${needed}, but policy is "${policy}".`);
  }
  if (policy === 'auxiliary' && memory < 1) {
    throw invalid('memory', 'memory must be at least 1 with policy "auxiliary", but it is 0.');
  }
  return memory;
}

/** The risk is NaN where none is given. */
function rowsOn(on: Row['on'], input: SteeringInput): ChanceConstraint[] {
  const normals = input[`${on}Normals`];
  const bounds: Table | undefined = input[`${on}Bounds`];
  const risks: Table | undefined = input[`${on}Risk`];
  if (normals.every((normal) => !normal)) return [];
  if (!bounds) throw invalid(`${on}Normals`, `${on}Normals needs ${on}Bounds.`);
  // The start is given, so a bound that names no steps does not apply to it.
  const first = on === 'state' && bounds.form !== 'table' ? 1 : 0;
  return normals.flatMap((normal, step) => {
    if (!normal || step < first) return [];
    const rows = range(normal.rows).map((index) => ({
      on,
      step,
      index,
      normal: normal.block(index, 0, 1, normal.columns).T,
      bound: bounds.values.get(step, index),
      risk: risks?.values.get(step, index) ?? NaN,
    }));
    return rows.filter((row) => row.bound < Infinity);
  });
}

/** Splits what is left of the total equally among the rows that have no risk (Boole's inequality). */
function shareRisk(rows: ChanceConstraint[], totalRisk: number | undefined, names: Names): Row[] {
  const unset = rows.filter((row) => Number.isNaN(row.risk));
  const given = sum(rows.map((row) => row.risk || 0));
  if (totalRisk === undefined && unset.length > 0) {
    const [row] = unset;
    const message = `Give ${row.on}Risk or totalRisk: ${nameOf(names, row)} has a bound but no risk.`;
    throw invalid(`${row.on}Bounds`, message);
  }
  const left = (totalRisk ?? Infinity) - given;
  if (unset.length > 0 ? left <= 0 : left < -1e-12) {
    const needed = `${unset.length > 0 ? 'exceed' : 'cover'} the risks given, which add up to ${brief(given)}`;
    throw invalid('totalRisk', `totalRisk must ${needed}, but it is ${brief(totalRisk ?? 0)}.`);
  }
  return rows.map((row) => {
    const risk = row.risk || left / unset.length;
    return { ...row, risk, z: Math.abs(normalQuantile(risk)) };
  });
}
