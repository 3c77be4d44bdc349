import { type Picture, Refusal } from '../../methods/index.ts';
import type { Builtin, Call } from '../builtin.ts';
import { designCard } from '../display.ts';
import { drawPictures } from '../library/index.ts';
import type { Picked } from '../outputs.ts';
import type { Design, Value } from '../values/index.ts';
import { NamedInput, invokerOf } from './call.ts';
import { inputData, methodOf, resultOf } from './design.ts';
import { type Drawn, overlay } from './overlay.ts';
import { pathLength } from './path-point.ts';
import { pickDesign } from './pick.ts';
import { unsolvedOf } from '../studies/unsolved.ts';

const isDesign = (value: Value): value is Design => value.kind === 'design';

/** The designs that an argument stands for: one, or those of a cell array. */
function designsIn(value: Value | undefined): readonly Design[] {
  if (value?.kind === 'cell') return value.items.every(isDesign) ? value.items : [];
  return value && isDesign(value) ? [value] : [];
}

function picturesOf(call: Call, design: Design, options: NamedInput): Picture[] {
  const input = inputData(design.input, invokerOf(call));
  try {
    return methodOf(design).pictures(input, resultOf(design), options.data());
  } catch (error) {
    throw error instanceof Refusal ? call.error(error.message, options.keyOf(error.field)) : error;
  }
}

/** The design of the point that the option `point` shows. A point beyond the path is its last. */
function pickedBy(call: Call, design: Design, options: NamedInput): Picked | undefined {
  const { point: asked } = options.data();
  const length = methodOf(design).info.hasPath ? pathLength(design) : 0;
  if (typeof asked !== 'number' || length < 2) return undefined;
  const card = designCard(pickDesign(design, Math.min(asked, length), invokerOf(call)));
  return card.point && { source: call.sourceOf(0) ?? 'design', point: card.point, card };
}

function run(call: Call): void {
  const firstOption = call.args.findIndex((value) => designsIn(value).length === 0);
  const count = firstOption < 0 ? call.args.length : firstOption;
  const options = new NamedInput(call, count, 'plot(design, states=[1 2])');
  const drawn = call
    .rest(0)
    .slice(0, count)
    .flatMap((value, k) =>
      designsIn(value).map((design, item): Drawn => {
        const written = call.sourceOf(k) ?? `design ${k + 1}`;
        const name = isDesign(value) ? written : `${written}{${item + 1}}`;
        return { name, pictures: picturesOf(call, design, options) };
      }),
    );
  const pictures = drawn.length === 1 ? [...drawn[0].pictures] : overlay(drawn);
  if (pictures.length === 0) {
    call.warn('This design has nothing to draw.', 0);
    return;
  }
  const [first] = designsIn(call.args[0]);
  drawPictures(call, pictures, {
    call: call.isInCell(0) ? call.span : undefined,
    unsolved: unsolvedOf(first),
    picked: count === 1 && first === call.args[0] ? pickedBy(call, first, options) : undefined,
  });
}

export const plotDesign: Builtin = {
  name: 'plot',
  category: 'Plotting',
  signatures: ['plot(design, option=value, ...)', 'plot(design1, design2, ...)'],
  help: 'Draws the pictures of a design, or of several designs over one another.',
  arity: [1, Infinity],
  anyNamed: true,
  when: (args) => designsIn(args.at(0)).length > 0,
  run,
};
