import { type Matrix, unlessItBreaksDown, zeros } from '../../../linalg/index.ts';
import { type Context, Refusal, isSound } from '../../declaration/index.ts';
import { type Judged, judge, meetsTarget } from '../shared/evaluate.ts';
import { guessGains } from '../shared/guess.ts';
import { type SteeringProblem, mayDither } from '../shared/problem.ts';
import { regulator } from '../shared/riccati.ts';
import { settingFor } from '../shared/setting.ts';
import { type MarkovMemo, MarkovSearch } from './search.ts';

export type SteeringContext = Context<never, MarkovMemo>;

/** The best Markov policy, with its results and checks. */
export function steerMarkov(problem: SteeringProblem, context: SteeringContext): Judged {
  const setting = settingFor(problem);

  // If the plain regulator breaks no constraint, it is the answer, and exactly so.
  const K = regulator(problem, zeros(problem.n)).map((step) => step.K);
  const plain = unlessItBreaksDown(() => {
    if (mayDither(problem) || !meetsTarget(problem, K)) return null;
    const controller = { v: setting.plan.v, K, dither: K.map(() => zeros(problem.m)) };
    return judge(problem, { controller, iterations: 0 });
  });
  if (plain && isSound(plain)) return plain;

  const searchAgain = (gains: readonly Matrix[]): Judged =>
    judge(
      problem,
      new MarkovSearch(setting, gains, { ...context, warmStart: undefined }, true).run(),
    );
  let first: Judged;
  try {
    first = judge(problem, new MarkovSearch(setting, guessGains(setting), context, false).run());
  } catch (error) {
    // The guess stabilises. Where nothing asks for that, the optimum is nearer the plain regulator.
    if (plain && error instanceof Refusal && error.status === 'stalled') return searchAgain(K);
    throw error;
  }
  // A poor guess costs digits, and the gains just found are a far better one.
  return isSound(first) || !first.K ? first : searchAgain(first.K);
}
