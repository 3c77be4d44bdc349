// Each state or input against time, between the walls that bear on it alone.
import { range } from '../../../linalg/index.ts';
import { type Mark, type Picture, type Point, type Style, brief } from '../../declaration/index.ts';
import { type Drawing, bandMarks, heldBandMarks, signalPanels } from '../../pictures/index.ts';
import type { SteeringResult } from '../shared/evaluate.ts';
import { subjectOf } from '../shared/names.ts';
import type { Row, SteeringInput, SteeringProblem } from '../shared/problem.ts';
import { type Wall, hasBoundPerStep, wallHandle, wallsOn } from './walls.ts';

/** A wall with more bounds than this has one handle, which moves them all. */
const MOST_HANDLES = 40;

export interface Scene {
  input: SteeringInput;
  problem: SteeringProblem;
  result?: SteeringResult;
}

interface View {
  on: Row['on'];
  sigmas: number;
  /** Zero-based. By default all are drawn. */
  entries?: readonly number[];
}

/** With no result the panels keep their places, so that a wall can be dragged out and back. */
export function bandPictures(scene: Scene, view: View): Picture[] {
  const { problem, result } = scene;
  const { names } = problem;
  const { on, sigmas, entries = range(names[on].length) } = view;
  const shown = entries.map((entry) => {
    const bearsOnIt = (row: Row): boolean => subjectOf(names[on], row.normal)?.entry === entry;
    return { entry, walls: wallsOn(problem, on, bearsOnIt) };
  });
  const hasWalls = shown.some(({ walls }) => walls.length > 0);
  if (!result && !hasWalls) return [];
  const noun = on === 'state' ? 'State' : 'Input';
  return signalPanels({
    title: `${noun}s, ±${brief(sigmas, 3)}σ`,
    noun,
    x: result ? names.time.axis : { ...names.time.axis, domain: [0, names.time.at(problem.N)] },
    signals: shown.map(({ entry }) => names[on][entry]),
    apart: hasWalls,
    draw: (i, style) => {
      const { entry, walls } = shown[i];
      const drawn = walls.map((wall) => wallDrawing(scene, wall, entry));
      return {
        marks: [...drawn.flatMap(({ marks }) => marks), ...signalMarks(scene, view, entry, style)],
        handles: drawn.flatMap(({ handles }) => handles ?? []),
      };
    },
  });
}

function signalMarks(scene: Scene, { on, sigmas }: View, entry: number, style: Style): Mark[] {
  const { input, problem, result } = scene;
  const { time } = problem.names;
  if (!result) return on === 'state' ? endMarks(problem, entry) : [];
  if (on === 'state') return bandMarks(entry, result.mu, result.Sigma, sigmas, style, time);
  const marksOf = input.T === undefined ? bandMarks : heldBandMarks;
  return marksOf(entry, result.feedforward, result.inputCovariance, sigmas, style, time);
}

function endMarks({ N, mu0, muN, names }: SteeringProblem, entry: number): Mark[] {
  const start: Mark = {
    kind: 'points',
    x: [0],
    y: [mu0.data[entry]],
    tone: 'reference',
    label: 'Start',
  };
  if (Number.isNaN(muN.data[entry])) return [start];
  const end = { x: [names.time.at(N)], y: [muN.data[entry]] };
  return [start, { kind: 'points', ...end, symbol: 'cross', tone: 'target', label: 'Target' }];
}

function wallDrawing({ input, problem }: Scene, wall: Wall, entry: number): Drawing {
  const { on, index, rows, title, grip, isFixed } = wall;
  const { time } = problem.names;
  const normalOf = ({ normal }: Row): Point => [0, normal.data[entry]];
  const pointOf = (row: Row): Point => [time.at(row.step), row.bound / row.normal.data[entry]];
  const style = { tone: 'constraint', label: title, field: `${on}Bounds`, entry: index } as const;
  const middle = rows[Math.floor((rows.length - 1) / 2)];
  const whole = wallHandle(input, rows, normalOf, { label: grip, at: pointOf(middle) });
  if (isFixed) {
    const mark: Mark = { kind: 'wall', normal: normalOf(middle), bound: middle.bound, ...style };
    return { marks: [mark], handles: [whole] };
  }

  const x = range(problem.N + 1).map(time.at);
  const y = x.map(() => NaN);
  for (const row of rows) y[row.step] = pointOf(row)[1];
  const marks: Mark[] = [
    { kind: 'line', x, y, dashed: true, ...style },
    { kind: 'points', x, y, symbol: 'square', radius: 2, ...style },
  ];
  if (!hasBoundPerStep(input, on) || rows.length > MOST_HANDLES) return { marks, handles: [whole] };
  const handles = rows.map((row) => {
    const label = `${grip} at ${time.words(row.step)}`;
    return wallHandle(input, [row], normalOf, { label, at: pointOf(row) });
  });
  return { marks, handles };
}
