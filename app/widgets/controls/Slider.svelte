<script lang="ts">
  import { onDestroy } from 'svelte';
  import { getHost } from '../../host.ts';
  import { type Gesture, beginGesture } from '../gesture.svelte.ts';
  import { numeral } from '../text/numerals.ts';
  import { onSlider } from '../text/sliders.ts';
  import { type SliderControl, positionOf, stepped, valueAt } from './control.ts';

  interface Props {
    id: string;
    label: string;
    slider: SliderControl;
    value: number;
    write: (text: string) => void;
  }

  const { id, label, slider, value, write }: Props = $props();
  const host = getHost();

  const PRESSES: Partial<Record<string, number>> = {
    ArrowLeft: -1,
    ArrowDown: -1,
    ArrowRight: 1,
    ArrowUp: 1,
    PageDown: -10,
    PageUp: 10,
  };

  let gesture: Gesture | undefined;

  const [low, high, position] = $derived(
    [slider.min, slider.max, value].map((at) => positionOf(at, slider)),
  );

  function slide(input: HTMLInputElement, next: number): void {
    gesture ??= beginGesture(host, input);
    if (next !== value) write(numeral(next));
    input.valueAsNumber = positionOf(next, slider);
  }

  function release(): void {
    gesture?.end();
    gesture = undefined;
  }

  function key(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const presses = PRESSES[event.key];
    if (!presses || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    slide(event.currentTarget, stepped(value, presses * (event.shiftKey ? 10 : 1), slider));
  }

  function enter(input: HTMLInputElement): void {
    const typed = Number(input.value.trim().replace('−', '-') || NaN);
    const next = Number.isFinite(typed) ? onSlider(typed, slider) : value;
    if (!Number.isFinite(typed)) host.notify(`${label} takes a number.`);
    else if (typed < slider.min || typed > slider.max) {
      host.notify(`${label} runs from ${numeral(slider.min)} to ${numeral(slider.max)}.`);
    }
    if (next !== value) write(numeral(next));
    input.value = numeral(next);
  }

  onDestroy(release);
</script>

<input
  {id}
  class="range"
  type="range"
  min={low}
  max={high}
  step="any"
  value={position}
  aria-valuetext={numeral(value)}
  style:--share={Math.min(1, Math.max(0, (position - low) / (high - low)))}
  oninput={({ currentTarget }) =>
    slide(currentTarget, valueAt(currentTarget.valueAsNumber, slider))}
  onkeydown={key}
  onkeyup={release}
  onchange={release}
  onpointerup={release}
  onpointercancel={release}
  onblur={release}
/>
<input
  class="number"
  aria-label="Value of {label}"
  autocomplete="off"
  value={numeral(value)}
  onchange={({ currentTarget }) => enter(currentTarget)}
/>

<style>
  .number {
    flex: none;
    width: 9ch;
    padding: 0.15rem 0.35rem;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: none;
    font-variant-numeric: tabular-nums;
  }

  .number:is(:hover, :focus) {
    border-color: var(--line-strong);
  }
</style>
