// A closing tab cannot wait for IndexedDB. It leaves its last write here, and the next visit saves it.
import { type Entry, type Write, saveEntry } from './library.ts';
import { readSetting, settingNames, writeSetting } from './settings.ts';

const PREFIX = 'unsaved.';

export function leaveInJournal(write: Write): void {
  const { entry } = write;
  // A handle to a file does not survive as text.
  const file = entry.file && { ...entry.file, handle: undefined };
  writeSetting(
    PREFIX + entry.stamp.writer,
    JSON.stringify({ ...write, entry: { ...entry, file } }),
  );
}

export function clearJournal(writer: string): void {
  writeSetting(PREFIX + writer);
}

/** A damaged record must not keep the other notebooks from opening. */
function readWrite(left = 'null'): Write | null {
  try {
    return JSON.parse(left) as Write | null;
  } catch {
    return null;
  }
}

/** Returns, by the notebook that each was meant for, where it went, or itself if it was refused. */
export async function replayJournal(): Promise<Map<string, { entry: Entry; saved: boolean }>> {
  const replayed = new Map<string, { entry: Entry; saved: boolean }>();
  for (const name of settingNames(PREFIX)) {
    const left = readSetting(name);
    const write = readWrite(left);
    if (!write) continue;
    try {
      replayed.set(write.entry.id, { entry: await saveEntry(write), saved: true });
      if (readSetting(name) === left) writeSetting(name);
    } catch {
      if ((replayed.get(write.entry.id)?.entry.time ?? 0) > write.entry.time) continue;
      replayed.set(write.entry.id, { entry: write.entry, saved: false });
    }
  }
  return replayed;
}
