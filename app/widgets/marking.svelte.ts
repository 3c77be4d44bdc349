// What the views of one design share besides its text: which marks stand out, and whether it is pinned.
import { onMount } from 'svelte';
import { SvelteMap, SvelteSet } from 'svelte/reactivity';
import type { Style } from '../../core/methods/index.ts';
import type { CallAddress } from './text/script.ts';

/** With no entry, every mark of the field. */
export interface MarkName {
  field: string;
  entry?: number;
}

export const keyOf = ({ cell, name, ordinal }: CallAddress): string => `${cell} ${name} ${ordinal}`;

let highlights = $state.raw<{ design: string; marks: readonly MarkName[] }[]>([]);

/** Makes marks stand out in every plot of a design, until the returned function is called. */
export function highlight(design: CallAddress, marks: readonly MarkName[]): () => void {
  const added = { design: keyOf(design), marks };
  // Later, so that an effect which calls this does not come to depend on the list.
  queueMicrotask(() => (highlights = [...highlights, added]));
  return () => queueMicrotask(() => (highlights = highlights.filter((other) => other !== added)));
}

export function highlighted(design: string): MarkName[] {
  return highlights.flatMap((other) => (other.design === design ? other.marks : []));
}

export function isNamed(mark: Style, names: readonly MarkName[]): boolean {
  return names.some(
    ({ field, entry }) =>
      field === mark.field &&
      (entry === undefined || mark.entry === undefined || entry === mark.entry),
  );
}

/** A card or a picture: the design that it shows, a name that outlasts it, and what it shows now. */
interface View<Shown> {
  key: string | undefined;
  name: string;
  shown: Shown;
}

const views = new SvelteSet<() => View<unknown>>();
/** For each pinned design, what each of its views showed at that moment. */
const pins = new SvelteMap<string, Partial<Record<string, unknown>>>();

export const isPinned = (key: string): boolean => pins.has(key);

export function togglePin(key: string): void {
  if (pins.delete(key)) return;
  const own = [...views].map((view) => view()).filter((view) => view.key === key);
  pins.set(key, Object.fromEntries(own.map(({ name, shown }) => [name, shown])));
}

/** Enrols a component. The result gives what it showed when its design was pinned. */
export function pinnable<Shown>(view: () => View<Shown>): () => Shown | undefined {
  onMount(() => {
    views.add(view);
    return () => views.delete(view);
  });
  return () => {
    const { key = '', name } = view();
    return pins.get(key)?.[name] as Shown | undefined;
  };
}
