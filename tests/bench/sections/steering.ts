import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSdpa } from '../../../core/formats/sdpa/write.ts';
import { findMethod } from '../../../core/methods/index.ts';
import { dualOfChain, steeringChain } from '../chains.ts';
import { SCRATCH, csdp, cvxopt, probe, sdpa } from '../peers/index.ts';
import { table } from '../report.ts';
import { bestOf, run, warm } from '../timing.ts';

const CHAINS = ['chain-2-masses-20-steps', 'chain-2-masses-200-steps', 'chain-6-masses-30-steps'];

function steer(input) {
  const outcome = findMethod('steerCovariance').run(input);
  if (outcome.status !== 'solved') throw new Error(outcome.message);
  return outcome;
}

export function chains() {
  probe('CSDP', 'SDPA', 'CVXOPT');
  const columns = [
    'Ours',
    'CSDP',
    'SDPA',
    'CVXOPT',
    'Best peer / ours',
    'Our process',
    "SDPA's process",
  ];
  const row = table('Steering chains (ms)', ['Problem', ...columns]);
  for (const name of CHAINS) {
    const problem = `tests/bench/problems/${name}.json`;
    const { input } = JSON.parse(readFileSync(problem, 'utf8'));
    const file = join(SCRATCH, `${name}.dat-s`);
    writeFileSync(file, writeSdpa(dualOfChain(input)));
    const ours = warm(() => steer(input), { least: 5, seconds: 3 });
    const whole = bestOf(
      () => run(process.execPath, ['dist/cli/sigmapad.js', 'solve', problem]).ms,
    );
    const [byCsdp, bySdpa, byCvxopt] = [csdp(file), sdpa(file), cvxopt(file)];
    if (Math.abs(byCsdp.cost / steer(input).cost + 1) > 1e-6)
      throw new Error(`CSDP disagrees on ${name}.`);
    const best = Math.min(...[byCsdp.ms, bySdpa.ms, byCvxopt].filter(Number.isFinite));
    row(
      name,
      ours,
      byCsdp.ms,
      bySdpa.ms,
      byCvxopt === Infinity ? 'over 20 s' : byCvxopt,
      best / ours,
      whole,
      bySdpa.whole,
    );
  }
}

/** In a process of its own, so that the peak of memory is this horizon's. */
export function measureHorizon(N) {
  const input = steeringChain(2, N);
  steer(input);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ megabytes, ms: warm(() => steer(input), { seconds: 2 }) }));
}

export function horizon() {
  const row = table('Steering two masses, by horizon', [
    'N',
    'Time (ms)',
    'Peak memory of the process (MB)',
  ]);
  const [short, long] = [200, 2000].map((N) => {
    const measured = JSON.parse(
      run(process.execPath, [process.argv[1], '--horizon', String(N)]).stdout,
    );
    row(String(N), measured.ms, measured.megabytes);
    return measured;
  });
  row('Ratio', long.ms / short.ms, long.megabytes / short.megabytes);
}
