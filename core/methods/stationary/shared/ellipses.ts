// Covariances about the origin, drawn in the plane of two states.
import { type Matrix, zeros } from '../../../linalg/index.ts';
import type { Ellipse, Handle, Mark, Style } from '../../declaration/index.ts';
import { type Plane, cloudOptions, ellipseIn } from '../../pictures/index.ts';

export const planeOptions = {
  states: cloudOptions.states,
  sigmas: cloudOptions.sigmas,
};

export class PlaneView {
  constructor(
    readonly plane: Plane,
    readonly sigmas: number,
  ) {}

  ellipse(Sigma: Matrix): Ellipse {
    return ellipseIn(this.plane, zeros(1, Sigma.rows).data, Sigma, this.sigmas);
  }

  mark(Sigma: Matrix, style: Style & { filled?: boolean }): Mark {
    return { kind: 'ellipses', ellipses: [this.ellipse(Sigma)], ...style };
  }

  handle(label: string, covarianceField: string, Sigma: Matrix): Handle {
    return { kind: 'ellipse', label, ...this.ellipse(Sigma), states: this.plane, covarianceField };
  }
}
