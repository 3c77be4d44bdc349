import { type Plan, commentOf, nestedLists } from './plan.ts';

function stepOf(plan: Plan): { parameters: string; returns: string; body: string[] } {
  const { inputs: m, measurements: p, steps, hasDither } = plan;
  const vector = `y = np.reshape(y, ${p})`;
  const inRange = [
    `if not 0 <= k < ${steps}:`,
    `    raise ValueError("k must be a step from 0 to ${steps - 1}.")`,
  ];
  switch (plan.kind) {
    case 'gain':
      return { parameters: 'y', returns: 'u', body: [vector, 'return -K @ y'] };
    case 'dynamic':
      return {
        parameters: 'xi, y',
        returns: `u and the ${plan.isContinuous ? 'derivative of' : 'next'} xi`,
        body: [
          vector,
          `xi = np.reshape(xi, ${plan.order})`,
          'return C @ xi + D @ y, A @ xi + B @ y',
        ],
      };
    case 'scheduled': {
      const law = `return v[k] - K[k] @ (y - r[k])${hasDither ? ` + F[k] @ np.reshape(w, ${m})` : ''}`;
      return {
        parameters: hasDither ? 'k, y, w' : 'k, y',
        returns: 'u_k',
        body: [...inRange, vector, law],
      };
    }
    case 'history':
      return {
        parameters: 'k, Y',
        returns: 'u_k, given y_0 to y_k as the rows of Y',
        body: [
          ...inRange,
          `deviations = np.reshape(Y[: k + 1], (k + 1, ${p})) - r[: k + 1]`,
          `return v[k] - H[k * ${m} : (k + 1) * ${m}, : (k + 1) * ${p}] @ deviations.ravel()`,
        ],
      };
  }
}

export function pythonCode(plan: Plan): string[] {
  const { parameters, returns, body } = stepOf(plan);
  const comment = commentOf(plan, (i) => `[${i}]`).join('\n');
  return [
    `"""${comment.replace(/[\\"]/g, '\\$&')}`,
    '"""',
    '',
    'import numpy as np',
    '',
    ...plan.tables.map((table) => `${table.name} = np.array(${nestedLists(table, '[]')})\n`),
    '',
    `def ${plan.name}_step(${parameters}):`,
    ...[`"""Returns ${returns}."""`, ...body].map((line) => `    ${line}`),
  ];
}
