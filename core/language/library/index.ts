import type { Builtin } from '../builtin.ts';
import { equations } from './algebra/equations.ts';
import { factorisations } from './algebra/factorisations.ts';
import { measures } from './algebra/measures.ts';
import { spectral } from './algebra/spectral.ts';
import { constants, construction } from './arrays/construction.ts';
import { matrices } from './arrays/matrices.ts';
import { shape } from './arrays/shape.ts';
import { subscripts } from './arrays/subscripts.ts';
import { CHARACTER_ARGUMENTS } from './characters.ts';
import { cells } from './containers/cells.ts';
import { mapping } from './containers/mapping.ts';
import { predicates } from './containers/predicates.ts';
import { sets } from './containers/sets.ts';
import { structs } from './containers/structs.ts';
import { controlLibrary } from './control/index.ts';
import { topic } from './declare.ts';
import { elementary } from './maths/elementary.ts';
import { integers } from './maths/integers.ts';
import { operators } from './maths/operators.ts';
import { distributions, special } from './maths/special.ts';
import { trigonometry } from './maths/trigonometry.ts';
import { barPlots } from './plot/bars.ts';
import { curvePlots } from './plot/curves.ts';
import { labels } from './plot/labels.ts';
import { layout } from './plot/layout.ts';
import { regionPlots } from './plot/regions.ts';
import { polynomials } from './signal/polynomials.ts';
import { residue } from './signal/residue.ts';
import { sampled } from './signal/sampled.ts';
import { signals } from './signal/signals.ts';
import { waves } from './signal/waves.ts';
import { differential } from './solvers/differential.ts';
import { programs } from './solvers/programs.ts';
import { searches } from './solvers/searches.ts';
import { histograms } from './statistics/histograms.ts';
import { moments } from './statistics/moments.ts';
import { order } from './statistics/order.ts';
import { random } from './statistics/random.ts';
import { sums } from './statistics/sums.ts';
import { formatting } from './text/formatting.ts';
import { strings } from './text/strings.ts';

export { drawPictures } from './plot/figures.ts';

const plotting = [
  ...topic('Plots', curvePlots, barPlots, regionPlots),
  ...topic('Figures and axes', labels, layout),
].map((builtin) => ({ ...builtin, cosmetic: true }));

function takingCharacters(builtin: Builtin): Builtin {
  return builtin.when ? builtin : { ...builtin, characters: CHARACTER_ARGUMENTS.get(builtin.name) };
}

/** Every general built-in function. */
export const library: readonly Builtin[] = [
  ...topic('Constants', constants),
  ...topic('Making arrays', construction, matrices, subscripts),
  ...topic('Size and shape', shape),
  ...topic('Elementary functions', elementary, trigonometry),
  ...topic('Special functions', special, integers),
  ...topic('Operators by name', operators),
  ...topic('Sums, order and search', sums, order),
  ...topic('Statistics', moments, histograms, distributions),
  ...topic('Random numbers', random),
  ...topic('Linear algebra', measures, factorisations, spectral, equations),
  ...topic('Polynomials', polynomials, [residue]),
  ...topic('Signals and samples', signals, waves, sampled),
  ...topic('Equations, minima and integrals', differential, searches, programs),
  ...topic('Sets', sets),
  ...topic('Text and printing', formatting, strings),
  ...topic('Structs and cell arrays', structs, cells, mapping),
  ...topic('Types and tests', predicates),
  ...plotting,
  ...controlLibrary,
].map(takingCharacters);
