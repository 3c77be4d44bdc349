/** A conic problem past one of the product's limits. */
export class ProblemTooLarge extends Error {
  override readonly name = 'ProblemTooLarge';
}

export function requireAtMost(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const [needed, allowed] = [count, limit].map((size) => size.toLocaleString('en'));
  throw new ProblemTooLarge(
    `The problem is too large: it needs ${needed} ${what}, and the limit is ${allowed}.`,
  );
}
