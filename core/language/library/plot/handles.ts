// Handles to figures, axes and series. They name things of the cell that made them.
import type { Call, Returned } from '../../builtin.ts';
import { index, withIndex } from '../../operations/index.ts';
import { LanguageError, type Value, defineClass, rowVector, toArray } from '../../values/index.ts';
import { type Definition, define } from '../declare.ts';
import { Axes, type Series } from './axes.ts';
import { type Figure, deskOf } from './figures.ts';

export type Graphic = Figure | Axes | Series;

/** Properties that change what a picture says, and so must not be dropped in silence. */
const MEANINGFUL = /^([xy](lim|scale|dir|data|ticklabels?)|displayname|string)$/i;

function idsOf(value: Value): Value {
  const ids = handles.unwrap(value);
  return ids ? rowVector(ids) : value;
}

function fromIds(ids: Value): Value {
  return handles.wrap(Array.from(toArray(ids).re));
}

/** Each number is a position, from 1, in the cell's list of graphics. */
export const handles = defineClass<number[]>({
  name: 'graphics',
  describe: () => 'a graphics handle',
  dims: (ids) => [ids.length, 1],
  display: () => ({ kind: 'text', text: 'graphics handle' }),
  json: () => 'graphics handle',
  concatenate: (_, parts): Value =>
    handles.wrap(parts.flatMap((part) => handles.unwrap(part) ?? [])),
  index: (ids, subscripts): Value => fromIds(index(rowVector(ids), subscripts.slice(0, 1))),
  withIndex: (target, subscripts, value): Value =>
    fromIds(withIndex(idsOf(target), subscripts, idsOf(value))),
  field: (): Value => handles.wrap([]),
  withField(ids, name): Value {
    if (!MEANINGFUL.test(name)) return handles.wrap(ids);
    throw new LanguageError(
      `Assigning ${name} is not supported: use set(handle, '${name}', value).`,
    );
  },
});

const newList = (): Graphic[] => [];

/** A handle, if the call asks for an output. */
export function handleTo(
  call: Call,
  graphics: readonly Graphic[],
  always = false,
): Value | undefined {
  if (call.nargout === 0 && !always) return undefined;
  const list = call.state(newList);
  return handles.wrap(graphics.map((graphic) => list.push(graphic)));
}

export function graphicsOf(call: Call, value: Value | undefined): Graphic[] {
  const list = call.state(newList);
  return (handles.unwrap(value) ?? []).flatMap((id) => list.slice(id - 1, id));
}

function makeCurrent(call: Call, axes: Axes): void {
  const desk = deskOf(call);
  const figure = [...desk.numbered.values()].find((candidate) => candidate.axes.includes(axes));
  if (!figure) return;
  figure.current = axes;
  desk.current = figure;
}

/** A function that may be given axes before its own arguments, which start at position `from`. */
export function defineOnAxes(
  usage: string,
  help: string,
  run: (call: Call, from: number) => Returned,
): Definition {
  const definition = define(usage, help, (call) => {
    const first = graphicsOf(call, call.args.at(0)).at(0);
    if (!(first instanceof Axes)) return run(call, 0);
    call.value(0);
    makeCurrent(call, first);
    return run(call, 1);
  });
  const [least, most] = definition.arity;
  return { ...definition, arity: [least, most + 1] };
}
