// Choosing the times at which a response is worth seeing.
import { largest, range, smallest, sum } from '../../linalg/index.ts';
import { minimal } from './minimal.ts';
import { type Complex, continuousRoot, modulus } from './roots.ts';
import { type Experiment, respond } from './simulate.ts';
import { isDecaying, polesOf } from './spectrum.ts';
import type { StateSpace } from './state-space.ts';

/** The time constants after which a mode no longer shows. */
const FADED = 16;
/** The share of its swing within which a response looks flat. */
const FLAT = 0.005;

/** The poles in the s-plane. Pure delays, at z = 0, have no such place and are left out. */
function modesOf(poles: readonly Complex[], dt: number): Complex[] {
  return poles.map((pole) => continuousRoot(pole, dt)).filter(({ re }) => Number.isFinite(re));
}

/** Whether a mode still shows, this long after it was excited. A delay puts that moment off. */
export function isAlive(mode: Complex, age: number): boolean {
  return mode.re * age > -FADED;
}

/** A time by which every mode of a stable system has died away, however often it is repeated. */
export function decayTime(poles: readonly Complex[], dt: number): number {
  const modes = modesOf(poles, dt);
  const slowest = smallest(modes.map(({ re }) => -re));
  const lag = sum(modes.map((mode) => 1 / modulus(mode)));
  return FADED / slowest + 3 * lag + (poles.length + 2) * Math.abs(dt);
}

/** A round final time that shows the response settle, or else how it grows or rings. */
export function finalTime(system: StateSpace, dt: number, experiment: Experiment): number {
  const excited =
    experiment.kind === 'initial'
      ? { ...system, B: experiment.x0, D: system.C.times(experiment.x0) }
      : system;
  const decays = (pole: Complex): boolean => isDecaying(pole, dt);
  const hasHidden = !polesOf(system, dt).every(decays);
  const shown = hasHidden ? minimal(excited, dt) : excited;
  const poles = polesOf(shown, dt);
  const kind = experiment.kind === 'step' ? 'step' : 'impulse';
  const time = poles.every(decays) ? settledBy(shown, dt, kind) : lastingTime(poles, dt);
  if (dt === 0) return roundedUp(time || 1);
  const sample = Math.abs(dt);
  return Math.ceil(roundedUp(Math.max(time, 10 * sample)) / sample - 1e-9) * sample;
}

function settledBy(system: StateSpace, dt: number, kind: 'step' | 'impulse'): number {
  const poles = polesOf(system, dt);
  if (poles.length === 0) return 0;
  const times = gradedTimes(poles, dt, decayTime(poles, dt), 0.4, 2000);
  const curves = respond(system, dt, { kind }, times).flatMap(({ outputs }) =>
    range(outputs.columns).map((i) => outputs.select(null, [i]).data),
  );
  const swings = curves.map((y) => largest(y) - smallest(y));
  const noise = 1e-9 * largest(swings);
  const lastMoves = curves.map((y, c) => {
    const band = Math.max(FLAT * swings[c], noise);
    return y.findLastIndex((value) => Math.abs(value - y[y.length - 1]) > band);
  });
  return 1.1 * times[largest(lastMoves) + 1];
}

function lastingTime(poles: readonly Complex[], dt: number): number {
  const lasting = modesOf(
    poles.filter((pole) => !isDecaying(pole, dt)),
    dt,
  );
  const fading = poles.filter((pole) => isDecaying(pole, dt));
  const slowestRing = smallest(lasting.filter(({ im }) => im > 0).map(({ im }) => im));
  const period = (2 * Math.PI) / slowestRing;
  const transient = fading.length > 0 ? decayTime(fading, dt) / 2 : 0;
  const growing = lasting.filter((mode) => mode.re > 1e-7 * modulus(mode));
  if (growing.length === 0) return Math.max(transient, 8 * period) || 10 * (Math.abs(dt) || 1);
  const fastest = growing.reduce((a, b) => (b.re > a.re ? b : a));
  return Math.min(4 / fastest.re, (50 * 2 * Math.PI) / Math.abs(fastest.im));
}

function roundedUp(time: number): number {
  const decade = 10 ** Math.floor(Math.log10(time));
  const step = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9].find((k) => k * decade >= time) ?? 10;
  return Number((step * decade).toPrecision(2));
}

/**
 * Times from 0 to `end` whose steps are as long as the modes still alive allow: each turns by at
 * most `turn` radians in a step. So a stiff response is resolved at every scale. Steps only ever
 * double, which keeps a simulation to a few exponentials, and about `budget` of them cover the end.
 */
export function gradedTimes(
  poles: readonly Complex[],
  dt: number,
  end: number,
  turn: number,
  budget: number,
): number[] {
  const modes = modesOf(poles, dt);
  const unit = Math.abs(dt) || end;
  const last = dt === 0 ? 1 : Math.floor(end / unit + 1e-9);
  const finest = dt === 0 ? 2 ** -48 : 1;
  const ticks = [0];
  for (let tick = 0; tick < last; ticks.push(tick)) {
    const time = tick * unit;
    const alive = modes.filter((mode) => isAlive(mode, time - poles.length * Math.abs(dt)));
    const needed = Math.min(turn / largest([0, ...alive.map(modulus)]), (turn * end) / 25);
    const affordable = Math.min(end, 20 * time) / budget;
    const everySample = dt !== 0 && (last <= budget || tick <= poles.length);
    const step = 2 ** Math.floor(Math.log2(Math.max(needed, affordable) / unit));
    tick = Math.min(last, tick + (everySample ? 1 : Math.max(step, finest)));
  }
  return ticks.map((tick) => tick * unit);
}

/** Evenly spaced times from 0 to `end`: every sample, or enough for each mode that lasts. */
export function evenTimes(poles: readonly Complex[], dt: number, end: number): number[] {
  if (dt !== 0)
    return range(Math.floor(end / Math.abs(dt) + 1e-9) + 1).map((k) => k * Math.abs(dt));
  const fastest = largest([0, ...poles.map(modulus)]);
  const count = [200, 500, 1000, 2000, 5000].find((steps) => steps >= 8 * fastest * end) ?? 10_000;
  return range(count + 1).map((k) => (k * end) / count);
}
