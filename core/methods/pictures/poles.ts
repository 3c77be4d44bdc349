import type { ComplexVector } from '../../linalg/index.ts';
import type { Mark, Picture } from '../declaration/index.ts';

export interface Poles extends Partial<Omit<Picture, 'x' | 'y'>> {
  discrete: boolean;
  open?: ComplexVector;
  closed?: ComplexVector;
}

/** Poles before and after feedback, beside the stability boundary. Other marks lie under them. */
export function polePicture({ discrete, open, closed, marks = [], ...rest }: Poles): Picture {
  const style = { tone: 'reference', dashed: true, label: 'Stability boundary' } as const;
  const boundary: Mark = discrete
    ? { kind: 'disk', center: [0, 0], radius: 1, ...style }
    : { kind: 'rule', axis: 'x', at: 0, ...style };
  const all = [boundary, ...marks];
  if (open)
    all.push({
      kind: 'points',
      x: open.re,
      y: open.im,
      symbol: 'cross',
      tone: 'reference',
      label: 'Open loop',
    });
  if (closed)
    all.push({
      kind: 'points',
      x: closed.re,
      y: closed.im,
      radius: 4.5,
      tone: 'design',
      label: 'Closed loop',
    });
  const axes = { x: { label: 'Real part' }, y: { label: 'Imaginary part' } };
  return { title: 'Poles', ...axes, equal: true, ...rest, marks: all };
}
