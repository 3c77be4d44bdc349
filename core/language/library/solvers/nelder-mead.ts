export interface SimplexOptions {
  pointTolerance: number;
  valueTolerance: number;
  maxIterations: number;
  maxEvaluations: number;
}

interface Vertex {
  x: Float64Array;
  value: number;
}

/**
 * A local minimum of f by the simplex method of Nelder and Mead, as stated by Lagarias, Reeds,
 * Wright and Wright (1998). It uses no derivatives, and can stall in more than a few dimensions.
 */
export function nelderMead(
  f: (x: Float64Array) => number,
  start: Float64Array,
  options: SimplexOptions,
): Vertex & { converged: boolean; iterations: number; evaluations: number } {
  const n = start.length;
  let evaluations = 0;
  const vertex = (x: Float64Array): Vertex => {
    evaluations++;
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  const along = (from: Float64Array, to: Float64Array, share: number): Vertex =>
    vertex(from.map((entry, i) => entry + share * (to[i] - entry)));

  const moved = Array.from(start, (entry, i) =>
    start.with(i, entry === 0 ? 0.00025 : 1.05 * entry),
  );
  let simplex = [start, ...moved].map(vertex);
  for (let iterations = 0; ; iterations++) {
    simplex.sort((a, b) => a.value - b.value);
    const [best, worst] = [simplex[0], simplex[n]];
    const converged = simplex.every(
      ({ x, value }) =>
        value - best.value <= options.valueTolerance &&
        x.every((entry, i) => Math.abs(entry - best.x[i]) <= options.pointTolerance),
    );
    if (converged || iterations >= options.maxIterations || evaluations >= options.maxEvaluations) {
      return { ...best, converged, iterations, evaluations };
    }

    const others = simplex.slice(0, n);
    const centre = start.map((_, i) => others.reduce((total, { x }) => total + x[i], 0) / n);
    const reflected = along(centre, worst.x, -1);
    if (reflected.value < best.value) {
      const expanded = along(centre, worst.x, -2);
      simplex[n] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[n - 1].value) {
      simplex[n] = reflected;
    } else {
      const contracted = along(centre, worst.x, reflected.value < worst.value ? -0.5 : 0.5);
      if (contracted.value < Math.min(reflected.value, worst.value)) simplex[n] = contracted;
      else simplex = [best, ...simplex.slice(1).map(({ x }) => along(best.x, x, 0.5))];
    }
  }
}
