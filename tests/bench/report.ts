export const figure = (value) =>
  Number.isFinite(value) ? String(Number(value.toPrecision(3))) : '–';

export const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

const line = (cells) => `| ${cells.join(' | ')} |`;

/** Prints the head of a Markdown table, and gives the function that prints a row. */
export function table(title, columns) {
  console.log(`\n## ${title}\n\n${line(columns)}\n${line(columns.map(() => '---'))}`);
  return (...cells) => {
    console.log(line(cells.map((cell) => (typeof cell === 'string' ? cell : figure(cell)))));
  };
}

export function skip(what, why) {
  console.log(`\nSkipped ${what}: ${why}.`);
}
