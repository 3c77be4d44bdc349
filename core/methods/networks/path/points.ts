// From the solved points of a path to its result and its verdict.
import { type Check, type Judged, type Verdict, brief, judge } from '../../declaration/index.ts';

type Placed<Entry> = Entry & { gamma: number; history: number[] };

/** Its `stalled` and `message` complete the sentence "At gamma = 1 ...". */
export type Point<Entry> = Placed<Entry> & Verdict;
export type PathEntry<Entry> = Placed<Entry> & Judged;
export type PathResult<Entry, Shared = unknown> = Placed<Entry> &
  Shared & { path: PathEntry<Entry>[]; point: number };

/** Each check at its worst: a failure before a pass, and then the nearest to its limit. */
function worstChecks(checks: readonly Check[]): Check[] {
  const margin = ({ value, limit, passed }: Check): number =>
    Number.isNaN(value) ? -Infinity : (passed ? 1 : -1) * Math.abs(limit - value);
  const worst = new Map<string, Check>();
  for (const check of checks) {
    const rival = worst.get(check.name);
    const isWorse = !rival || margin(check) < margin(rival) || (rival.passed && !check.passed);
    if (isWorse) worst.set(check.name, check);
  }
  return [...worst.values()];
}

/** The verdict on all the points. `caveat` holds for each of them. */
export function verdictOn(points: readonly Point<unknown>[], caveat?: string): Verdict {
  const at = (some: readonly Point<unknown>[]): string =>
    `At gamma = ${some.map(({ gamma }) => brief(gamma, 3)).join(', ')}`;
  const remarks = [...new Set(points.flatMap(({ message }) => message ?? []))].map(
    (remark) => `${at(points.filter(({ message }) => message === remark))} ${remark}.`,
  );
  const message = [caveat ?? [], remarks].flat().join(' ');
  const troubled = points.find(({ stalled }) => stalled !== undefined);
  return {
    checks: worstChecks(points.flatMap(({ checks }) => checks)),
    stalled: troubled && `${at([troubled])} ${troubled.stalled}.`,
    ...(message && { message }),
  };
}

function withoutVerdict<Entry>(point: Point<Entry>): Placed<Entry> {
  const results = Object.entries(point).filter(
    ([name]) => !['checks', 'stalled', 'message'].includes(name),
  );
  return Object.fromEntries(results) as Placed<Entry>;
}

/** Each point is judged alone, and the zero-based `chosen` one is repeated at the top level. */
export function resultOf<Entry, Shared>(
  points: readonly Point<Entry>[],
  shared: Shared,
  caveat?: string,
  chosen = points.length - 1,
): PathResult<Entry, Shared> {
  const path = points.map(
    (point) =>
      judge({ ...withoutVerdict(point), ...verdictOn([point], caveat) }) as PathEntry<Entry>,
  );
  return { ...withoutVerdict(points[chosen]), ...shared, path, point: chosen + 1 };
}

/** A point depends on the answers and the weights before it, so it takes all their gammas to reach it. */
export function pathTo(
  _input: unknown,
  { path }: PathResult<unknown>,
  point: number,
): { gamma: number[] } {
  return { gamma: path.slice(0, point).map(({ gamma }) => gamma) };
}

/** Opens the message of each point, and that of the result, with what `sentenceOn` says of it. */
export function withSentence<Entry, Result extends Entry & Verdict & { path: (Entry & Judged)[] }>(
  result: Result,
  sentenceOn: (entry: Entry) => string,
): Result {
  const opened = <Item extends Entry & { message?: string }>(item: Item): Item => ({
    ...item,
    message: `${sentenceOn(item)} ${item.message ?? ''}`.trim(),
  });
  return { ...opened(result), path: result.path.map(opened) };
}
