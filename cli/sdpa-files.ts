import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { watchConicProblems } from '../core/conic/index.ts';
import { writeSdpa } from '../core/formats/sdpa/write.ts';
import { UsageError, codeOf } from './output.ts';

/** From now on, every conic problem that is solved is also written to the folder, numbered from 1. */
export function keepSdpaFiles(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(`Cannot make the folder ${folder}: ${codeOf(error) ?? String(error)}.`);
  }
  let count = 0;
  watchConicProblems((problem) =>
    writeFileSync(join(folder, `${++count}.dat-s`), writeSdpa(problem)),
  );
}
