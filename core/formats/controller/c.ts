// C99 with no headers, no allocation and no state of its own.
import { type Plan, commentOf, nestedLists } from './plan.ts';

const block = (head: string, body: readonly string[]): string[] => [
  `${head} {`,
  ...body.map((line) => `    ${line}`),
  '}',
];

const upTo = (index: string, count: number | string): string =>
  `for (int ${index} = 0; ${index} < ${count}; ${index}++)`;

/** `target[i] = start + terms`, for each i. A term is a loop and its update of the sum. */
function sums(target: string, count: number, start: string, terms: readonly string[]): string[] {
  return block(upTo('i', count), [`double sum = ${start};`, ...terms, `${target}[i] = sum;`]);
}

function stepOf(plan: Plan): string[] {
  const { name, inputs: m, measurements: p, order: n, steps } = plan;
  const [y, u] = [`const double y[${p}]`, `double u[${m}]`];
  const scheduled = (parameters: string, terms: string[]): string[] => [
    '/* Returns 0, or -1 if k is not a step of the horizon, and then u is left as it is. */',
    ...block(`int ${name}_step(int k, ${parameters}, ${u})`, [
      `if (k < 0 || k >= ${steps}) return -1;`,
      ...sums('u', m, `${name}_v[k][i]`, terms),
      'return 0;',
    ]),
  ];
  switch (plan.kind) {
    case 'gain':
      return block(
        `void ${name}_step(${y}, ${u})`,
        sums('u', m, '0.0', [`${upTo('j', p)} sum -= ${name}_K[i][j] * y[j];`]),
      );
    case 'dynamic': {
      const next = plan.isContinuous ? 'xi_dot' : 'xi_next';
      const terms = (onState: string, onY: string): string[] => [
        `${upTo('j', n)} sum += ${name}_${onState}[i][j] * xi[j];`,
        `${upTo('j', p)} sum += ${name}_${onY}[i][j] * y[j];`,
      ];
      return [
        `/* ${next} may be the same array as xi. */`,
        ...block(`void ${name}_step(const double xi[${n}], ${y}, ${u}, double ${next}[${n}])`, [
          `double next[${n}];`,
          ...sums('u', m, '0.0', terms('C', 'D')),
          ...sums('next', n, '0.0', terms('A', 'B')),
          `${upTo('i', n)} ${next}[i] = next[i];`,
        ]),
      ];
    }
    case 'scheduled': {
      const feedback = `${upTo('j', p)} sum -= ${name}_K[k][i][j] * (y[j] - ${name}_r[k][j]);`;
      if (!plan.hasDither) return scheduled(y, [feedback]);
      const dither = `${upTo('j', m)} sum += ${name}_F[k][i][j] * w[j];`;
      return scheduled(`${y}, const double w[${m}]`, [feedback, dither]);
    }
    case 'history': {
      const deviation = `(Y[j] - ${name}_r[j / ${p}][j % ${p}])`;
      const term = `sum -= ${name}_H[k * ${m} + i][j] * ${deviation};`;
      return [
        '/* Y holds y_0 to y_k, one after another. */',
        ...scheduled('const double Y[]', block(upTo('j', `(k + 1) * ${p}`), [term])),
      ];
    }
  }
}

/** Parts the pairs that would close the comment, open another, or begin a trigraph. */
const inComment = (line: string): string => line.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ');

export function cCode(plan: Plan): string[] {
  const tables = plan.tables.map((table) => {
    const sizes = table.shape.map((size) => `[${size}]`).join('');
    // The step does not read the times: they are for its caller.
    const linkage = table.name === 'times' ? '' : 'static ';
    return `${linkage}const double ${plan.name}_${table.name}${sizes} = ${nestedLists(table, '{}')};\n`;
  });
  const comment = commentOf(plan, (i) => `[${i}]`).map((line) => ` * ${inComment(line)}`);
  return ['/*', ...comment, ' */', '', ...tables, ...stepOf(plan)];
}
