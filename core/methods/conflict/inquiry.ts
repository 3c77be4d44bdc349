// Why a design is not solved. The method is a black box: its constraints are loosened, and it is run
// again. Bisection takes a looser constraint to be no harder to meet. Where a local search breaks
// that rule a remedy still works, since it has been solved, but a smaller one may exist.
import { largest, range } from '../../linalg/index.ts';
import {
  type Edit,
  type Loosening,
  type Method,
  type Progress,
  type Status,
  capitalised,
} from '../declaration/index.ts';
import { type Given, withEdits } from './edits.ts';
import { between, reachOf, sizeOf, tidy, valueAt } from './scale.ts';

/** A constraint, by its place among the method's loosenings, and a value for it. */
export interface Move extends Pick<Loosening, 'constraint' | 'field' | 'entry'> {
  index: number;
  value: number;
}

/** Loosenings that together give a solved design, and none of which can be left out. */
export type Relief = readonly Move[];

/** A relief in which no value can be tightened by one unit of its last digit. */
export interface Remedy {
  moves: Relief;
  /** `The variance limit on state 2 must be at least 0.31.` */
  advice: string;
  edits: Edit[];
}

const MOST_BISECTIONS = 40;

/** In sizes of the constraint. They are tried where the loosest value troubles the solver. */
const MODEST_CHANGES = [100, 3, 0.3];

export class Inquiry {
  private readonly loosenings: readonly Loosening[];
  private solves = 0;

  /** Throws a `Refusal` if the input is invalid. */
  constructor(
    private readonly method: Method,
    private readonly input: Given,
    private readonly progress?: (progress: Progress) => void,
  ) {
    this.loosenings = method.loosenings(input).filter((loosening) => reachOf(loosening) > 0);
  }

  /** Each constraint whose loosening alone is enough. Failing that, one set that is enough together. */
  reliefs(): Relief[] {
    const all = range(this.loosenings.length);
    const alone = all.map((index) => this.generous([index])).filter((found) => found !== undefined);
    if (alone.length > 0 || all.length < 2) return alone;
    const together = this.generous(all);
    return together ? [this.withoutNeedless(together)] : [];
  }

  remedy(relief: Relief): Remedy {
    let moves = relief.length > 1 ? this.balanced(relief) : relief;
    for (const place of moves.keys()) moves = this.tightened(moves, place);
    const clauses = moves.map(
      ({ index, constraint, value }) => `${constraint} ${this.loosenings[index].advice(value)}`,
    );
    const advice = `${capitalised(clauses.join(', and '))}.`;
    return { moves, advice, edits: this.editsOf(moves) };
  }

  private editsOf(moves: Relief): Edit[] {
    return moves
      .flatMap(({ index, value }) => this.loosenings[index].edits(value))
      .map((edit) => ('set' in edit ? { ...edit, set: tidy(edit.set) } : edit));
  }

  private statusWith(moves: Relief): Status {
    const subject = moves.length === 1 ? moves[0].constraint : 'several constraints';
    this.progress?.({ stage: `Loosening ${subject}`, iteration: ++this.solves });
    return this.method.run(withEdits(this.input, this.editsOf(moves))).status;
  }

  private works(moves: Relief): boolean {
    return this.statusWith(moves) === 'solved';
  }

  /** Moves each constraint by so many times its own size, or as far as it goes. */
  private movedBy(indices: readonly number[], sizes: number): Relief {
    return indices.map((index) => {
      const loosening = this.loosenings[index];
      const { constraint, field, entry } = loosening;
      const value = valueAt(loosening, sizes * sizeOf(loosening));
      return { index, constraint, field, entry, value };
    });
  }

  /** The number of sizes beyond which none of the constraints goes. */
  private utmost(indices: readonly number[]): number {
    return largest(indices.map((k) => reachOf(this.loosenings[k]) / sizeOf(this.loosenings[k])));
  }

  private generous(indices: readonly number[]): Relief | undefined {
    const utmost = this.utmost(indices);
    for (const sizes of [utmost, ...MODEST_CHANGES.filter((modest) => modest < utmost)]) {
      const moves = this.movedBy(indices, sizes);
      const status = this.statusWith(moves);
      if (status === 'solved') return moves;
      if (status === 'infeasible') break;
    }
    return undefined;
  }

  /** Methods list a loosening of a whole field after those of its entries, so it is dropped first. */
  private withoutNeedless(relief: Relief): Relief {
    return relief.reduceRight((kept, move) => {
      const others = kept.filter((other) => other !== move);
      return others.length > 1 && this.works(others) ? others : kept;
    }, relief);
  }

  /** Draws all constraints in alike, or the first to be tightened would leave the rest far out. */
  private balanced(relief: Relief): Relief {
    const indices = relief.map(({ index }) => index);
    let [low, high, best] = [1e-3, this.utmost(indices), relief];
    for (let step = 0; step < MOST_BISECTIONS && high > 1.5 * low; step++) {
      const middle = Math.sqrt(low * high);
      const moves = this.movedBy(indices, middle);
      if (this.works(moves)) [high, best] = [middle, moves];
      else low = middle;
    }
    return best;
  }

  private tightened(relief: Relief, place: number): Relief {
    const loosening = this.loosenings[relief[place].index];
    const at = (value: number): Relief => relief.with(place, { ...relief[place], value });
    let [tight, loose] = [loosening.current, relief[place].value];
    for (let step = 0; step < MOST_BISECTIONS; step++) {
      const middle = between(loosening, tight, loose);
      if (middle === undefined) break;
      if (this.works(at(middle))) loose = middle;
      else tight = middle;
    }
    return at(loose);
  }
}
