import { type Matrix, largest, range } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  capitalised,
} from '../../declaration/index.ts';
import {
  couplings,
  nearestInputs,
  networkOptions,
  networkPicture,
  placeNodes,
} from '../graph/index.ts';
import {
  type Labels,
  chosenIndex,
  halved,
  isCurve,
  labelsField,
  lossPicture,
  pathOptions,
  percent,
  rowNormsPicture,
} from '../path/index.ts';
import type { Settings } from './fields.ts';
import type { Result } from './solve.ts';

export const plotOptions = {
  ...pathOptions,
  nodes: labelsField('m', 'nodes', 'The node at which each candidate sits.').optional(
    'one node each',
  ),
  ...networkOptions,
};

/** The plant as the selection sees it: transposed, for sensors. */
interface Subject extends Pick<Settings, 'gamma' | 'polish'> {
  A: Matrix;
  B: Matrix;
  noun: 'actuator' | 'sensor';
}

/** A row of dots for each gamma. */
function keptPicture({ noun, B }: Subject, { path }: Result, chosen: number): Picture {
  const dots = (rows: number[], style: Pick<Mark, 'tone'>): Mark => ({
    kind: 'points',
    x: rows.flatMap((k) => path[k].selected),
    y: rows.flatMap((k) => path[k].selected.map(() => k + 1)),
    tips: rows.flatMap((k) =>
      path[k].selected.map((i) => `${noun} ${i}, gamma = ${brief(path[k].gamma, 3)}`),
    ),
    ...style,
  });
  const others = range(path.length).filter((k) => k !== chosen);
  return {
    title: `The ${noun}s that are kept`,
    x: { label: capitalised(noun), whole: true, domain: [0.5, B.columns + 0.5] },
    y: {
      label: 'gamma',
      names: path.map(({ gamma }) => brief(gamma, 2)),
      domain: [0.5, path.length + 0.5],
    },
    marks: [dots(others, { tone: 'reference' }), dots([chosen], { tone: 'design' })],
  };
}

/** Candidates that share a node are drawn as a dot and then as rings around it. */
function sitesPicture(
  { A, B, noun }: Subject,
  selected: readonly number[],
  { nodes, positions }: { nodes?: Labels; positions?: Matrix },
): Picture {
  const { of: nodeOf, count } = nodes ?? { of: range(B.columns), count: B.columns };
  const physical = couplings(
    A,
    nearestInputs(A, B).map((candidate) => nodeOf[candidate]),
  );
  const depths = nodeOf.map(
    (node, i) => nodeOf.slice(0, i).filter((other) => other === node).length,
  );
  const layers = range(largest(depths) + 1).map((depth) => {
    const lit = selected.filter((i) => depths[i - 1] === depth);
    return {
      nodes: lit.map((i) => nodeOf[i - 1]),
      tips: lit.map((i) => `${noun} ${i}`),
      symbol: depth === 0 ? ('dot' as const) : ('ring' as const),
      radius: 7 + 4 * depth,
      tone: depth === 0 ? ('design' as const) : depth,
      label: capitalised(
        largest(depths) === 0 ? `${noun} kept` : `${noun} ${depth + 1} of its node`,
      ),
    };
  });
  return networkPicture({
    title: `Where the ${noun}s are`,
    places: placeNodes(count, physical, positions),
    edges: [{ edges: physical, tone: 'reference' }],
    nodes: layers,
  });
}

export function selectionPictures(
  subject: Subject,
  result: Result | undefined,
  options: ValuesOf<typeof plotOptions>,
): Picture[] {
  if (!result) return [];
  const { noun } = subject;
  const { path, truncation, centralCost } = result;
  const chosen = chosenIndex(result, options.point);
  const { selected, count, gamma, loss, rowNorms } = path[chosen];
  const sites = sitesPicture(subject, selected, options);
  const bars = rowNormsPicture(noun, rowNorms);
  if (!isCurve(subject, result) && !truncation) return [bars, sites];

  // The baseline's last few losses can be huge, and would flatten the rest.
  const ceiling = 3 * largest(path.map((entry) => entry.loss));
  const fewest = Math.min(...path.map((entry) => entry.count));
  const shown = truncation?.filter(
    (choice) => choice.count >= fewest || choice.cost / centralCost - 1 <= ceiling,
  );
  const baseline = shown && {
    label: 'Greedy truncation',
    x: shown.map((choice) => choice.count),
    y: shown.map((choice) => 100 * (choice.cost / centralCost - 1)),
    tips: shown.map((choice) => `${noun}s ${choice.selected.join(' ')}`),
  };
  const caption = `At gamma = ${brief(gamma, 3)}, ${count} of ${rowNorms.length} ${noun}s lose ${percent(loss)}.`;
  const curve = lossPicture(
    result,
    { axis: { label: `${capitalised(noun)}s kept`, whole: true }, of: (entry) => entry.count },
    { chosen, polished: subject.polish, caption, baseline },
  );
  const detail = isCurve(subject, result) ? keptPicture(subject, result, chosen) : bars;
  return [halved(curve), halved(detail), sites];
}
