/** One promise of a design, recomputed from what is returned. A NaN never passes. */
export interface Check {
  name: string;
  value: number;
  limit: number;
  passed: boolean;
}

export function atMost(name: string, value: number, limit: number): Check {
  return { name, value, limit, passed: value <= limit };
}

export function below(name: string, value: number, limit: number): Check {
  return { name, value, limit, passed: value < limit };
}

export function atLeast(name: string, value: number, limit: number): Check {
  return { name, value, limit, passed: value >= limit };
}
