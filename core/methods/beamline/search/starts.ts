function primes(count: number): number[] {
  const found: number[] = [];
  for (let candidate = 2; found.length < count; candidate++) {
    let k = 0;
    while (k < found.length && found[k] ** 2 <= candidate && candidate % found[k] !== 0) k++;
    if (k === found.length || found[k] ** 2 > candidate) found.push(candidate);
  }
  return found;
}

/**
 * `first`, then the points frac(k √pᵢ) of Richtmyer's sequence. They fill the unit box evenly, and
 * no result depends on a seed.
 */
export function startingPoints(first: Float64Array, count: number): Float64Array[] {
  const roots = Float64Array.from(primes(first.length), Math.sqrt);
  return Array.from({ length: count }, (_, k) =>
    k === 0 ? first : roots.map((root) => (k * root) % 1),
  );
}
