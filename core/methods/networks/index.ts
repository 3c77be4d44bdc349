import type { Method } from '../declaration/index.ts';
import { addEdges } from './add-edges/index.ts';
import { channelFlow } from './channel-flow/index.ts';
import { completeCovariance } from './complete-covariance/index.ts';
import { positiveDesign } from './positive-design/index.ts';
import { selectLeaders } from './select-leaders/index.ts';
import { selectActuators, selectSensors } from './select/index.ts';
import { solveComposite } from './solve-composite/index.ts';
import { sparseLqr } from './sparse-lqr/index.ts';
import { symmetricDesign } from './symmetric-design/index.ts';

export {
  addEdges,
  channelFlow,
  completeCovariance,
  positiveDesign,
  selectActuators,
  selectLeaders,
  selectSensors,
  solveComposite,
  sparseLqr,
  symmetricDesign,
};

export const networksMethods: readonly Method[] = [
  sparseLqr,
  addEdges,
  selectActuators,
  selectSensors,
  completeCovariance,
  channelFlow,
  solveComposite,
  symmetricDesign,
  positiveDesign,
  selectLeaders,
];
