/** The shortest text that reads back as the same double, in MATLAB's spelling. */
export function exact(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'Inf');
  const size = Math.abs(value);
  const text = size !== 0 && (size < 1e-4 || size >= 1e15) ? value.toExponential() : String(value);
  return text.replace('e+', 'e');
}

export function exactComplex(re: number, im: number, write = exact): string {
  return im === 0 ? write(re) : `${write(re)}${im < 0 ? '-' : '+'}${write(Math.abs(im))}i`;
}
