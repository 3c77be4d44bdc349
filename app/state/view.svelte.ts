// How the notebook is being looked at. None of it is part of the notebook.
import type { Component } from 'svelte';
import { MediaQuery } from 'svelte/reactivity';
import { readSetting, writeSetting } from '../storage/settings.ts';

export type Panel = 'Outline' | 'Variables' | 'Reference';

export interface Closable {
  onclose: () => void;
}

export interface Sheet {
  title: string;
  wide?: boolean;
}

interface OpenDialog extends Sheet {
  content: Component<Closable>;
  props: object;
}

class View {
  presenting = $state(false);
  panel = $state<Panel>();
  /** The method or function that the reference shows. */
  topic = $state<string>();
  dialog = $state.raw<OpenDialog>();
  paletteIsOpen = $state(false);

  private theme = $state(readSetting('theme'));
  private readonly systemIsDark = new MediaQuery('prefers-color-scheme: dark');
  readonly dark = $derived(this.theme ? this.theme === 'dark' : this.systemIsDark.current);

  /** Choosing what the system has goes back to following the system. */
  toggleTheme(): void {
    const wanted = this.dark ? 'light' : 'dark';
    this.theme = this.dark === this.systemIsDark.current ? wanted : undefined;
    writeSetting('theme', this.theme);
  }

  present(): void {
    this.presenting = true;
    this.panel = undefined;
  }

  togglePanel(panel: Panel): void {
    this.panel = this.panel === panel ? undefined : panel;
  }

  showReference(topic?: string): void {
    this.panel = 'Reference';
    this.topic = topic;
  }

  /** Shows a component in a dialog. It is given `onclose` besides these props. */
  showDialog<Props extends object>(
    sheet: Sheet,
    content: Component<Props & Closable>,
    props: Props,
  ): void {
    this.dialog = { ...sheet, content: content as unknown as Component<Closable>, props };
  }
}

export const view = new View();
