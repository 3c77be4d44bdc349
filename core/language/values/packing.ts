// A Matrix loses its class on the way to another worker, so values hold matrices in a plain form.
import { Matrix } from '../../linalg/index.ts';

type Leaf = (item: object) => object | undefined;

function rebuild(data: unknown, leaf: Leaf, done = new Map<object, unknown>()): unknown {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return data;
  if (done.has(data)) return done.get(data);
  const inner = (item: unknown): unknown => rebuild(item, leaf, done);
  let result: unknown = leaf(data);
  if (Array.isArray(data)) result = data.map(inner);
  else if (data instanceof Map) result = new Map([...data].map(([k, item]) => [k, inner(item)]));
  result ??= Object.fromEntries(Object.entries(data).map(([k, item]) => [k, inner(item)]));
  done.set(data, result);
  return result;
}

interface PackedMatrix {
  $matrix: readonly [rows: number, columns: number, data: Float64Array];
}

/** Plain data in which every Matrix is replaced by a record. The numbers are shared, not copied. */
export function pack(data: unknown): unknown {
  return rebuild(data, (item) =>
    item instanceof Matrix ? { $matrix: [item.rows, item.columns, item.data] } : undefined,
  );
}

const unpacked = new WeakMap<object, unknown>();

/** Undoes `pack`. */
export function unpack(packed: unknown): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (!unpacked.has(packed)) {
    const revive: Leaf = (item) =>
      '$matrix' in item ? new Matrix(...(item as PackedMatrix).$matrix) : undefined;
    unpacked.set(packed, rebuild(packed, revive));
  }
  return unpacked.get(packed);
}
