// The range of a `slider(...)` call, as its text gives it.
import type { Expression } from '../../../core/language/syntax/index.ts';
import { clamp } from '../../charts/geometry.ts';
import type { CellEdit } from '../../host.ts';
import { addArgument } from './arguments.ts';
import { constantOf } from './constants.ts';
import { type Call, namedArgument, positional } from './nodes.ts';
import { numeral, tidy } from './numerals.ts';
import { type Script, type Site, inside, replace, textOf } from './script.ts';

const SETTINGS = ['min', 'max', 'step'] as const;

export interface SliderRange {
  min?: number;
  max?: number;
  step?: number;
}

function settingOf({ node }: Site<Call>, name: keyof SliderRange): Expression | undefined {
  return namedArgument(node, name)?.value ?? positional(node).at(SETTINGS.indexOf(name) + 1);
}

export function sliderRange(script: Script, slider: Site<Call>): SliderRange {
  const log = namedArgument(slider.node, 'log')?.value;
  const isLog = log && !['false', '0'].includes(textOf(inside(slider, log)));
  const defaults: SliderRange = isLog ? { min: 0.001, max: 1000 } : { min: 0, max: 1 };
  const [min, max, step] = SETTINGS.map((name) => {
    const node = settingOf(slider, name);
    return node ? constantOf(script, inside(slider, node)) : defaults[name];
  });
  return { min, max, step };
}

/** The nearest value that the slider can take. */
export function onSlider(value: number, { min, max, step }: SliderRange): number {
  const within = clamp(value, min, max);
  if (!step) return within;
  const start = min ?? 0;
  const stepped = tidy(start + step * Math.round((within - start) / step));
  return stepped > (max ?? Infinity) ? tidy(stepped - step) : stepped;
}

/** Extends the slider's range so that it takes in the value. */
export function widenSlider(script: Script, slider: Site<Call>, value: number): CellEdit[] {
  const { min = -Infinity, max = Infinity } = sliderRange(script, slider);
  if (value >= min && value <= max) return [];
  const name = value < min ? 'min' : 'max';
  const node = settingOf(slider, name);
  return [
    node
      ? replace(inside(slider, node), numeral(value))
      : addArgument(slider, name, numeral(value)),
  ];
}
