// Which copy of which notebook is open. It keeps the address, the library and other tabs in step.
import { type Notebook, createNotebook, parseNotebook } from '../../core/notebook/index.ts';
import { withIdentities } from '../state/difference.ts';
import { editing } from '../state/editing.svelte.ts';
import { notices } from '../state/notices.svelte.ts';
import { libraryAddress } from './address.ts';
import { Copy, type CopyEvents } from './copy.svelte.ts';
import { type Entry, findEntry, sameStamp } from './library.ts';
import { writeSetting } from './settings.ts';

export interface Opening {
  notebook: Notebook;
  source: Entry | Pick<Entry, 'origin' | 'file'>;
}

/** The setting that holds the notebook with which the next visit starts. */
export const LAST_OPENED = 'last-opened';

const CONFLICT =
  'Another tab changed this notebook at the same moment. Both are kept: this tab now has a copy of its own.';

class Desk {
  /** The fragment of the address that leads to the open copy. */
  address = '';

  private readonly otherTabs = new BroadcastChannel('sigmapad');
  private readonly events: CopyEvents = {
    placed: (id) => {
      if (this.copy.origin.kind === 'conflict') notices.warn(CONFLICT);
      this.showAddress(libraryAddress(id));
      writeSetting(LAST_OPENED, id);
    },
    saved: (id) => this.otherTabs.postMessage(id),
  };

  copy = $state.raw(new Copy(createNotebook(), { origin: { kind: 'new' } }, this.events));

  constructor() {
    editing.subscribe((cause) => {
      if (cause === 'typed' || cause === 'edited') this.copy.edited(editing.notebook);
    });
    this.otherTabs.onmessage = ({ data }) => {
      if (data === this.copy.id) void this.catchUp();
    };
    document.addEventListener('visibilitychange', () => {
      if (document.hidden) this.copy.leave();
      else void this.catchUp();
    });
    addEventListener('pagehide', () => this.copy.leave());
    addEventListener('beforeunload', (event) => {
      this.copy.leave();
      if (this.isAtRisk) event.preventDefault();
    });
  }

  /** The open notebook has edits that are neither in the library nor in a file. */
  private get isAtRisk(): boolean {
    return this.copy.state === 'failed' && !this.copy.file?.current;
  }

  showAddress(address: string): void {
    this.address = address;
    history.replaceState(null, '', address || location.href.split('#')[0]);
  }

  /** Whether another notebook may take the place of the open one. */
  async mayLeave(): Promise<boolean> {
    await this.copy.settled();
    return !this.isAtRisk || confirm('This notebook is not saved. Leave it and lose your edits?');
  }

  open({ notebook, source }: Opening, address: string): void {
    this.copy.leave();
    this.copy = new Copy(notebook, source, this.events);
    this.showAddress(this.copy.id === undefined ? address : libraryAddress(this.copy.id));
    if (this.copy.id !== undefined) writeSetting(LAST_OPENED, this.copy.id);
    editing.open(notebook);
    scrollTo(0, 0);
  }

  /** Shows what another tab has saved, unless there are edits here that it would replace. */
  private async catchUp(): Promise<void> {
    const { copy } = this;
    const { id, stamp } = copy;
    if (id === undefined) return;
    const entry = await findEntry(id).catch(() => undefined);
    const isUnchanged = copy === this.copy && copy.stamp === stamp && copy.state === 'saved';
    if (!entry || !isUnchanged || editing.dragging || sameStamp(entry.stamp, stamp)) return;
    const notebook = withIdentities(parseNotebook(entry.text), editing.notebook);
    copy.adopt(notebook, entry);
    editing.follow(notebook);
  }
}

export const desk = new Desk();
