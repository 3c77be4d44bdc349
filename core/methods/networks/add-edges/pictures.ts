import { type Picture, type ValuesOf } from '../../declaration/index.ts';
import { networkOptions, networkPicture, placeNodes } from '../graph/index.ts';
import { chosenIndex, halved, isCurve, lossPicture, pathOptions } from '../path/index.ts';
import type { Input } from './fields.ts';
import type { Entry, Result } from './solve.ts';

export const plotOptions = { ...pathOptions, ...networkOptions };

export function pictures(
  input: Input,
  result: Result | undefined,
  { point, positions }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const draw = (entry?: Entry): Picture => {
    const added = (entry?.addedWeights ?? []).map((weight, k) => {
      const [from, to] = entry?.added.getRow(k) ?? [];
      return { from: from - 1, to: to - 1, weight };
    });
    const style = { arrows: true, bent: true };
    return networkPicture({
      title: 'The network',
      caption: entry && `Added edges: ${entry.count}. The thicker, the larger the weight.`,
      places: placeNodes(input.R.rows, input.edges, positions),
      edges: [
        { edges: input.edges, tone: 'reference', arrows: true, label: 'Given', field: 'edges' },
        { edges: added, tone: 'design', ...style, weighted: true, label: 'Added' },
      ],
    });
  };
  if (!result) return [draw()];

  const chosen = chosenIndex(result, point);
  const entry = result.path[chosen];
  if (!isCurve(input, result)) return [draw(entry)];
  const curve = lossPicture(
    result,
    { axis: { label: 'Added edges', whole: true }, of: ({ count }) => count },
    { chosen, polished: input.polish, keeps: `${entry.count} edges` },
  );
  return [curve, draw(entry)].map(halved);
}
