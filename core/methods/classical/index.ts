import type { Method } from '../declaration/index.ts';
import { c2d } from './c2d.ts';
import { kalman } from './kalman.ts';
import { lqr } from './lqr.ts';
import { dlyap, lyap } from './lyapunov.ts';
import { eig, expm } from './matrix.ts';
import { h2norm, hinfnorm } from './norms.ts';
import { place } from './place.ts';
import { care, dare } from './riccati.ts';

export const classicalMethods: readonly Method[] = [
  lyap,
  dlyap,
  care,
  dare,
  lqr,
  kalman,
  place,
  c2d,
  h2norm,
  hinfnorm,
  eig,
  expm,
];
