import { exact } from '../write/numbers.ts';
import { type Plan, type Table, commentOf, rowsOf } from './plan.ts';

function assignment(table: Table): string[] {
  const { name, shape } = table;
  const page = (target: string, k: number): string[] => [
    `${target} = [`,
    ...rowsOf(table, k, exact).map((row) => `    ${row}`),
    '];',
  ];
  if (shape.length < 3) return page(name, 0);
  const pages = Array.from({ length: shape[0] }, (_, k) => page(`${name}(:, :, ${k + 1})`, k));
  return [`${name} = zeros(${shape[1]}, ${shape[2]}, ${shape[0]});`, ...pages.flat()];
}

function stepOf(plan: Plan): { outputs: string; parameters: string; body: string[] } {
  const { inputs: m, measurements: p, steps, hasDither } = plan;
  const column = `y = reshape(y, ${p}, 1);`;
  const inRange = `assert(any(k == 0:${steps - 1}), 'k must be a step from 0 to ${steps - 1}.');`;
  switch (plan.kind) {
    case 'gain':
      return { outputs: 'u', parameters: 'y', body: [column, 'u = -K * y;'] };
    case 'dynamic': {
      const next = plan.isContinuous ? 'xi_dot' : 'xi_next';
      const body = [
        column,
        `xi = reshape(xi, ${plan.order}, 1);`,
        'u = C * xi + D * y;',
        `${next} = A * xi + B * y;`,
      ];
      return { outputs: `[u, ${next}]`, parameters: 'xi, y', body };
    }
    case 'scheduled': {
      const dither = hasDither ? ' + F(:, :, k + 1) * w(:)' : '';
      const law = `u = v(k + 1, :)' - K(:, :, k + 1) * (y - r(k + 1, :)')${dither};`;
      return {
        outputs: 'u',
        parameters: hasDither ? 'k, y, w' : 'k, y',
        body: [inRange, column, law],
      };
    }
    case 'history': {
      const body = [
        inRange,
        `assert(size(Y, 2) == ${p}, 'Y must have a row of ${p} for each of y_0 to y_k.');`,
        "deviations = (Y(1:k + 1, :) - r(1:k + 1, :))';",
        `u = v(k + 1, :)' - H(k * ${m} + (1:${m}), 1:(k + 1) * ${p}) * deviations(:);`,
      ];
      return { outputs: 'u', parameters: 'k, Y', body };
    }
  }
}

export function matlabCode(plan: Plan): string[] {
  const { outputs, parameters, body } = stepOf(plan);
  const about =
    plan.kind === 'history' ? [...plan.about, 'The rows of Y are y_0 to y_k.'] : plan.about;
  return [
    `function ${outputs} = ${plan.name}_step(${parameters})`,
    ...commentOf({ ...plan, about }, (i) => `(${i + 1})`).map((line) => `% ${line}`),
    '',
    `persistent ${plan.tables.map(({ name }) => name).join(' ')}`,
    `if isempty(${plan.tables[0].name})`,
    ...plan.tables.flatMap(assignment).map((line) => `    ${line}`),
    'end',
    '',
    ...body,
    'end',
  ];
}
