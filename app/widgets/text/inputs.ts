// The inputs of a design, read from its text and written to it. Handles and loosenings both use this.
import type { Edit, Place } from '../../../core/methods/index.ts';
import type { CellEdit } from '../../host.ts';
import { addArgument } from './arguments.ts';
import { isScalar } from './constants.ts';
import { designOf, fieldOf } from './follow.ts';
import { type Entry, type Literal, type Written, entryAt, readLiteral } from './literal.ts';
import { type Call, numeralOf } from './nodes.ts';
import { matrixText, numeral, tabulate, tidy } from './numerals.ts';
import {
  type CallAddress,
  Locked,
  type Script,
  type Site,
  addressAt,
  attempt,
  inside,
  replace,
  textOf,
} from './script.ts';
import { type SliderRange, onSlider, sliderRange, widenSlider } from './sliders.ts';

/** A number to write. `whole` is the field's text, in case the call has no such argument yet. */
export type Write = Place & { set: number; whole?: () => string };

/** `eye(2)` becomes `diag([1 1])`, then a full matrix, and then its entries are written. */
const MOST_PASSES = 4;

export class Inputs {
  /** A profile has a handle for each of its points, and they all read one literal. */
  private readonly literals = new Map<string, Literal | undefined>();

  constructor(
    readonly script: Script,
    readonly design: CallAddress,
    readonly plot?: CallAddress,
  ) {}

  /** The inputs of the design that a `plot` call shows. */
  static ofPlot(script: Script, plot: CallAddress): Inputs {
    const { cell, node } = designOf(script, script.call(plot));
    const design = addressAt(cell, node);
    if (!design) throw new Locked('The design is made inside a function.');
    return new Inputs(script, design, plot);
  }

  private callFor({ of }: Pick<Place, 'of'>): Site<Call> {
    return this.script.call(of === 'plot' && this.plot ? this.plot : this.design);
  }

  /** Undefined if the call leaves the field out, or gives it as `[]`. */
  literal(place: Place): Literal | undefined {
    const key = `${place.of ?? 'design'} ${place.field}`;
    if (!this.literals.has(key)) {
      const site = fieldOf(this.script, this.callFor(place), place.field);
      const literal = site && readLiteral(this.script, site);
      this.literals.set(key, literal?.length === 0 ? undefined : literal);
    }
    return this.literals.get(key);
  }

  private entry(
    place: Place,
    literal = this.literal(place),
  ): Exclude<Entry, { kind: 'locked' }> | undefined {
    if (!literal) return undefined;
    const entry = entryAt(literal, place.entry);
    if (!entry) throw new Locked(`${place.field} has no such entry.`, this.callFor(place));
    if (entry.kind === 'locked') throw entry.why;
    return entry;
  }

  /** What the text lets a number be. Throws `Locked` if the number cannot be written at all. */
  range(place: Place): SliderRange {
    const entry = this.entry(place);
    if (!entry) this.addition({ ...place, set: 0 });
    if (entry?.kind !== 'written' || !entry.slider) return {};
    const range = sliderRange(this.script, entry.slider);
    if (entry.sign > 0) return range;
    const [min, max] = [range.max, range.min].map((end) => end && -end);
    return { ...range, min, max };
  }

  private addition(write: Write): CellEdit {
    const { field, entry = [], length, set, whole } = write;
    const call = this.callFor(write);
    let text = whole?.();
    if (entry.length === 0) text ??= numeral(set);
    if (entry.length === 1 && length !== undefined) {
      text ??= matrixText(tabulate(1, length, (_, k) => numeral(k === entry[0] ? set : NaN)));
    }
    if (text === undefined) throw new Locked(`Give ${field} in the call first.`, call);
    const empty = fieldOf(this.script, call, field);
    return empty ? replace(empty, text) : addArgument(call, field, text);
  }

  private written(entry: Written, value: number, exact: boolean): CellEdit[] {
    const { site, slider, sign } = entry;
    const typed = sign * value;
    if (!slider) return [replace(site, numeral(typed))];
    if (exact) return [replace(site, numeral(typed)), ...widenSlider(this.script, slider, typed)];
    return [replace(site, numeral(onSlider(typed, sliderRange(this.script, slider))))];
  }

  private edited(edits: readonly CellEdit[]): Inputs {
    return new Inputs(this.script.edited(edits), this.design, this.plot);
  }

  /** Sets numbers where they are defined. A slider keeps to its range, unless `exact` widens it. */
  with(writes: readonly Write[], exact = false, pass = 1): Inputs {
    const edits: CellEdit[] = [];
    for (const write of writes) {
      const entry = this.entry(write);
      if (entry && (Object.is(entry.value, write.set) || entry.value === write.set)) continue;
      if (entry?.kind === 'written') edits.push(...this.written(entry, write.set, exact));
      else if (pass > MOST_PASSES * writes.length)
        throw new Locked(`${write.field} cannot be written.`);
      else
        return this.edited([entry?.spellOut() ?? this.addition(write)]).with(
          writes,
          exact,
          pass + 1,
        );
    }
    return this.edited(edits);
  }

  /** Scales or shifts a whole field in the call, so that nothing else that uses its names changes. */
  private transformed(field: string, operator: '*' | '+', by: number, each = false): Inputs {
    const call = this.callFor({});
    const site = fieldOf(this.script, call, field);
    if (!site) throw new Locked(`Give ${field} in the call first.`, call);
    if (each) {
      const change = `@(item) item ${operator} ${numeral(by)}`;
      return this.edited([
        replace(site, `cellfun(${change}, ${textOf(site)}, UniformOutput=false)`),
      ]);
    }
    const apply = (value: number): number => tidy(operator === '*' ? value * by : value + by);
    const only = isScalar(this.script, site) ? readLiteral(this.script, site)[0][0] : undefined;
    if (only?.kind === 'written' && (only.slider || only.site.node === site.node)) {
      return this.edited(this.written(only, apply(only.value), true));
    }
    const { node } = site;
    const loose = node.kind === 'range' || (node.kind === 'binary' && !/[*/^]/.test(node.operator));
    const operand = loose ? `(${textOf(site)})` : textOf(site);
    if (operator === '+')
      return this.edited([
        replace(site, `${operand} ${by < 0 ? '-' : '+'} ${numeral(Math.abs(by))}`),
      ]);
    const factor = node.kind === 'binary' && node.operator === '*' ? node.left : undefined;
    const typed = factor && numeralOf(factor);
    if (factor && typed !== undefined)
      return this.edited([replace(inside(site, factor), numeral(apply(typed)))]);
    return this.edited([replace(site, `${numeral(by)}*${operand}`)]);
  }

  /** Sets one number. If it is computed, the number takes the place of its expression. */
  private overridden(write: Extract<Edit, { set: number }>): Inputs {
    const written = attempt(() => this.with([write], true));
    if (!(written instanceof Locked)) return written;
    const site = fieldOf(this.script, this.callFor(write), write.field);
    if (site && !write.entry?.length) return this.edited([replace(site, numeral(write.set))]);
    const entry = attempt(() => entryAt(this.literal(write) ?? [], write.entry));
    if (!(entry instanceof Locked) && entry?.kind === 'locked' && entry.site) {
      return this.edited([replace(entry.site, numeral((entry.sign ?? 1) * write.set))]);
    }
    if (!site || !write.rows) throw written;
    const rows = write.rows.map((row) => row.map((value) => numeral(tidy(value))));
    return this.edited([replace(site, matrixText(rows))]);
  }

  /** Makes the edits of a loosening exactly. */
  loosened(edits: readonly Edit[]): Inputs {
    return edits.reduce<Inputs>((inputs, edit) => {
      if ('set' in edit) return inputs.overridden(edit);
      if ('times' in edit) return inputs.transformed(edit.field, '*', edit.times, edit.each);
      return inputs.transformed(edit.field, '+', edit.plus, edit.each);
    }, this);
  }
}
