import { type Matrix, largest, range } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  capitalised,
} from '../../declaration/index.ts';
import { signalAxis } from '../../pictures/index.ts';
import {
  couplings,
  nearestInputs,
  networkOptions,
  networkPicture,
  placeNodes,
  signalsAtNodes,
} from '../graph/index.ts';
import {
  type Labels,
  chosenIndex,
  halved,
  isCurve,
  labelsField,
  lossPicture,
  pathOptions,
  rowNormsPicture,
} from '../path/index.ts';
import type { Settings } from './fields.ts';
import { type Candidates, candidateName } from './names.ts';
import type { Result } from './solve.ts';

export const plotOptions = {
  ...pathOptions,
  nodes: labelsField('m', 'nodes', 'The node at which each candidate sits.').optional(
    'one node each',
  ),
  ...networkOptions,
};

/** The plant as the selection sees it: transposed, for sensors. */
interface Subject extends Candidates, Pick<Settings, 'gamma' | 'polish' | 'maxLoss'> {
  A: Matrix;
  B: Matrix;
}

/** A row of dots for each point of the path. */
function keptPicture(subject: Subject, { path }: Result, chosen: number): Picture {
  const { noun, candidates, maxLoss } = subject;
  const rowLabel = maxLoss === undefined ? 'gamma' : 'Loss (%)';
  const values = path.map(({ gamma, loss }) =>
    maxLoss === undefined ? gamma : Number((100 * loss).toFixed(3)),
  );
  const dots = (rows: number[], style: Pick<Mark, 'tone'>): Mark => ({
    kind: 'points',
    x: rows.flatMap((k) => path[k].selected),
    y: rows.flatMap((k) => path[k].selected.map(() => k + 1)),
    tips: rows.flatMap((k) =>
      path[k].selected.map(
        (i) => `${candidateName(subject, i)}, ${rowLabel} = ${brief(values[k], 3)}`,
      ),
    ),
    ...style,
  });
  const others = range(path.length).filter((k) => k !== chosen);
  return {
    title: `The ${noun}s that are kept`,
    x: { ...signalAxis(capitalised(noun), candidates), domain: [0.5, candidates.length + 0.5] },
    y: {
      label: rowLabel,
      names: values.map((value) => brief(value, 2)),
      domain: [0.5, path.length + 0.5],
    },
    marks: [dots(others, { tone: 'reference' }), dots([chosen], { tone: 'design' })],
  };
}

/** Candidates that share a node are drawn as a dot and then as rings around it. */
function sitesPicture(
  subject: Subject,
  selected: readonly number[],
  { nodes, positions }: { nodes?: Labels; positions?: Matrix },
): Picture {
  const { A, B, noun, candidates } = subject;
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
      tips: lit.map((i) => candidateName(subject, i)),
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
    signals: signalsAtNodes(candidates, nodeOf, count),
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
  const { selected, count, rowNorms } = path[chosen];
  const sites = sitesPicture(subject, selected, options);
  const bars = rowNormsPicture(noun, subject.candidates, rowNorms);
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
    tips: shown.map((choice) => choice.selected.map((i) => candidateName(subject, i)).join(', ')),
  };
  const keeps = `${count} of ${rowNorms.length} ${noun}s`;
  const curve = lossPicture(
    result,
    { axis: { label: `${capitalised(noun)}s kept`, whole: true }, of: (entry) => entry.count },
    { chosen, polished: subject.polish, keeps, baseline, maxLoss: subject.maxLoss },
  );
  const detail = isCurve(subject, result) ? keptPicture(subject, result, chosen) : bars;
  return [halved(curve), halved(detail), sites];
}
