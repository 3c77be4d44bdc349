import {
  type Loop,
  type Simulation,
  readFields,
  simulate,
  simulationOptions,
  simulationPictures,
  simulationPlotOptions,
  toJson,
} from '../../methods/index.ts';
import type { Builtin, Call, Returned } from '../builtin.ts';
import { drawPictures } from '../library/index.ts';
import { invokerOf } from '../methods/call.ts';
import { dataToValue } from '../methods/data.ts';
import {
  designIs,
  inputData,
  methodOf,
  outcomeOf,
  plantViewOf,
  resultOf,
  toDesign,
} from '../methods/design.ts';
import { SCALAR_DIMS, defineClass } from '../values/index.ts';
import { helpOn, withOptions } from './options.ts';
import { simulationTable } from './simulation-table.ts';

/** So many runs keep up with a drag. On release the cell runs afresh, with them all. */
const RUNS_IN_A_DRAG = 300;

const FIELDS = [
  ...(['runs', 'seed', 'confidence', 'time', 'mean', 'promisedMean'] as const),
  ...(['variance', 'varianceLow', 'varianceHigh', 'promisedVariance'] as const),
  ...(['inputMean', 'inputVariance', 'anyViolation'] as const),
];

/** What the user can read. Constraints count from 1 there. */
function fieldsOf(simulation: Simulation): Record<string, unknown> {
  const violations = simulation.violations.map(
    ({ on, index, step, limit, promised, rate, low, high }) => {
      return { on, constraint: index + 1, step, limit, promised, rate, low, high };
    },
  );
  const { seconds } = simulation;
  const fields = Object.fromEntries(FIELDS.map((name) => [name, simulation[name]]));
  return { ...fields, ...(seconds && { seconds }), violations };
}

const simulations = defineClass<Simulation>({
  name: 'simulation',
  describe: ({ runs }) => `a simulation of ${runs} runs`,
  dims: () => SCALAR_DIMS,
  display: simulationTable,
  json: (simulation) => toJson(fieldsOf(simulation)),
  fieldNames: (simulation) => Object.keys(fieldsOf(simulation)),
  field(simulation, name) {
    const fields = fieldsOf(simulation);
    return Object.hasOwn(fields, name) ? dataToValue(fields[name]) : undefined;
  },
});

function loopOf(call: Call): Loop {
  const design = call.read(0, toDesign);
  const [result, { status, message }] = [resultOf(design), outcomeOf(design)];
  if (!result) {
    throw call.error(`${designIs(status)}, so it has no controller to run. ${message}`, 0);
  }
  const loop = methodOf(design).loop(inputData(design.input, invokerOf(call)), result);
  if (!loop) {
    const reason = 'gives no linear controller for a plant with Gaussian noise';
    throw call.error(`This design cannot be simulated: ${design.method} ${reason}.`, 0);
  }
  if (status !== 'solved') call.warn(`${designIs(status)}, so its promises may not hold.`, 0);
  return loop;
}

function draw(call: Call, simulation: Simulation): void {
  const example = 'plot(runs, states=[1 2])';
  const pictures = withOptions(
    call,
    { first: 1, fields: simulationPlotOptions, example },
    (options) => simulationPictures(simulation, options),
  );
  drawPictures(call, pictures);
}

function run(call: Call): Returned {
  const loop = loopOf(call);
  const plant = plantViewOf(call.read(0, toDesign), invokerOf(call));
  const { previous: isDragged, remember } = call.warmStart();
  remember(true);
  const example = 'simulate(design, runs=5000)';
  const simulation = withOptions(
    call,
    { first: 1, fields: simulationOptions, example },
    (options) => {
      const runs = Math.min(options.runs, isDragged ? RUNS_IN_A_DRAG : Infinity);
      return simulate(loop, { ...options, runs }, (progress) => call.progress(progress), plant);
    },
  );
  if (call.nargout === 0)
    drawPictures(call, simulationPictures(simulation, readFields(simulationPlotOptions, {})));
  return simulations.wrap(simulation);
}

export const simulationFunctions: readonly Builtin[] = [
  {
    name: 'simulate',
    category: 'Studying a design',
    signatures: ['simulate(design)', 'sim = simulate(design, runs=2000, seed=1)'],
    help: "Runs a design's controller on its noisy plant many times, and sets the sampled standard deviations and violation rates beside the promised ones.",
    named: helpOn(simulationOptions),
    arity: [1, Infinity],
    run,
  },
  {
    name: 'plot',
    category: 'Plotting',
    signatures: ['plot(sim, show="cloud", states=[1 2])'],
    help: 'Draws the cloud of a simulation, its standard deviations and its violation rates.',
    arity: [1, Infinity],
    anyNamed: true,
    when: (args) => simulations.is(args.at(0)),
    run(call) {
      const simulation = simulations.unwrap(call.args[0]);
      if (simulation) draw(call, simulation);
    },
  },
];
