// Opens what the address names, at the start and whenever it changes.
import {
  createCell,
  createNotebook,
  decodeLink,
  openNotebook,
  parseNotebook,
} from '../../core/notebook/index.ts';
import { FIRST_EXAMPLE, readGalleryText } from '../../notebooks/index.ts';
import { embeddedNotebook } from '../share/this-page.ts';
import { cursor } from '../state/cursor.svelte.ts';
import { type Notice, messageOf, notices } from '../state/notices.svelte.ts';
import {
  type Address,
  NEW_ADDRESS,
  galleryAddress,
  libraryAddress,
  readAddress,
} from './address.ts';
import { LAST_OPENED, type Opening, desk } from './desk.svelte.ts';
import { replayJournal } from './journal.ts';
import { type Entry, type Origin, findEntry, listEntries } from './library.ts';
import { readSetting } from './settings.ts';

interface Found extends Opening {
  /** It comes from the journal, because the library refused it. */
  unsaved?: boolean;
}

let latestRequest = 0;
let offer: Notice | undefined;

const fromEntry = (entry: Entry): Opening => ({
  notebook: parseNotebook(entry.text),
  source: entry,
});

async function fromLibrary(id: string): Promise<Found> {
  const replayed = (await replayJournal()).get(id);
  if (replayed) return { ...fromEntry(replayed.entry), unsaved: !replayed.saved };
  const entry = await findEntry(id);
  if (entry?.deleted)
    throw new Error('That notebook was deleted. You can restore it under Notebooks.');
  if (entry) return fromEntry(entry);
  throw new Error('That address names a notebook kept in another browser. Use Share to send one.');
}

async function fromServer(name: string): Promise<Opening> {
  const response = await fetch(`file/${encodeURIComponent(name)}`);
  if (!response.ok) throw new Error(`The server has no file ${name}.`);
  const notebook = openNotebook(new Uint8Array(await response.arrayBuffer()), name);
  return { notebook, source: { origin: { kind: 'file', name }, file: { name, current: true } } };
}

async function fromGallery(name: string): Promise<Opening> {
  const notebook = parseNotebook(await readGalleryText(name));
  return { notebook, source: { origin: { kind: 'gallery', name } } };
}

/** With no fragment: what the page was made or served with, else the notebook last worked on. */
async function fromStart(): Promise<Found> {
  const embedded = embeddedNotebook();
  if (embedded !== undefined) {
    const name = decodeURIComponent(location.pathname.split('/').at(-1) ?? '');
    return { notebook: parseNotebook(embedded), source: { origin: { kind: 'page', name } } };
  }
  const served = new URLSearchParams(location.search).get('file');
  if (served !== null) return fromServer(served);
  const last = readSetting(LAST_OPENED);
  const resumed = last === undefined ? undefined : await fromLibrary(last).catch(() => undefined);
  return resumed ?? fromGallery(FIRST_EXAMPLE);
}

async function find(address: Address | undefined): Promise<Found> {
  switch (address?.kind) {
    case 'gallery':
      return fromGallery(address.name);
    case 'library':
      return fromLibrary(address.id);
    case 'link':
      return {
        notebook: decodeLink(address.fragment) ?? createNotebook(),
        source: { origin: { kind: 'link' } },
      };
    case 'new':
      return {
        notebook: createNotebook([createCell('code')]),
        source: { origin: { kind: 'new' } },
      };
    default:
      return fromStart();
  }
}

/** An original always opens as it is now. The user's edited copy of it is only offered. */
async function offerEditedCopy({ kind, name }: Origin): Promise<void> {
  const { copy } = desk;
  await replayJournal();
  const entries = await listEntries().catch(() => []);
  const edited = entries.find(
    ({ origin, deleted }) => !deleted && origin.kind === kind && origin.name === name,
  );
  if (!edited || name === undefined || desk.copy !== copy) return;
  const run = (): void => goTo(libraryAddress(edited.id));
  offer = notices.tell('This is the original. You also have an edited copy.', {
    label: 'Open my copy',
    run,
  });
}

async function openAddress(fragment: string): Promise<void> {
  const request = ++latestRequest;
  const address = readAddress(fragment);
  const found = await find(address);
  const mayLeave = request === latestRequest && (await desk.mayLeave());
  if (request !== latestRequest) return;
  if (!mayLeave) {
    desk.showAddress(desk.address);
    return;
  }

  if (offer) notices.dismiss(offer);
  const { origin } = found.source;
  desk.open(found, origin.kind === 'gallery' ? galleryAddress(origin.name) : fragment);
  if (found.unsaved) desk.copy.save();
  if (address?.kind === 'new') cursor.edit(found.notebook.cells[0].id);
  if (desk.copy.id === undefined) void offerEditedCopy(origin);
}

export function goTo(fragment: string): void {
  location.hash = fragment;
}

/** Ends when the first notebook is open. */
export async function startNavigation(): Promise<void> {
  addEventListener('hashchange', () => {
    openAddress(location.hash).catch((error: unknown) => {
      notices.warn(messageOf(error));
      desk.showAddress(desk.address);
    });
  });
  try {
    await openAddress(location.hash);
  } catch (error) {
    notices.warn(messageOf(error));
    await openAddress(galleryAddress(FIRST_EXAMPLE)).catch(() => openAddress(NEW_ADDRESS));
  }
}
