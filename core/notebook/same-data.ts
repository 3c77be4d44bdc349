function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

function partsOf(data: object): readonly unknown[] {
  if (Array.isArray(data)) return data;
  if (data instanceof Map || data instanceof Set) return [...data.keys(), ...data.values()];
  return [...Object.keys(data), ...(Object.values(data) as unknown[])];
}

const isObject = (data: unknown): data is object => typeof data === 'object' && data !== null;

/** Whether two pieces of plain data are exactly alike. NaN is like NaN, and 0 is unlike −0. */
export function sameData(first: unknown, second: unknown): boolean {
  // A part may be shared so often that visiting it each time would never end.
  const visited = new Map<object, object>();
  const pairs: [unknown, unknown][] = [[first, second]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [a, b] = pair;
    if (Object.is(a, b)) continue;
    if (!isObject(a) || !isObject(b)) return false;
    if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
    if (visited.get(a) === b) continue;
    visited.set(a, b);
    if (ArrayBuffer.isView(a)) {
      if (!sameNumbers(a as Float64Array, b as Float64Array)) return false;
      continue;
    }
    const [left, right] = [partsOf(a), partsOf(b)];
    if (left.length !== right.length) return false;
    left.forEach((part, i) => pairs.push([part, right[i]]));
  }
  return true;
}
