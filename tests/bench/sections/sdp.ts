import { readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { solveConic } from '../../../core/conic/index.ts';
import { readSdpa } from '../../../core/formats/sdpa/read.ts';
import { csdp, probe } from '../peers/index.ts';
import { geometricMean, skip, table } from '../report.ts';
import { warm } from '../timing.ts';

export function sdp({ sdpa: places = [] }) {
  if (places.length === 0) return skip('SDPA files', 'give --sdpa FILE_OR_FOLDER');
  probe('CSDP');
  const row = table('SDPA files (ms)', ['Problem', 'Status', 'Ours', 'CSDP', 'Ours / CSDP']);
  for (const place of places) {
    const isFolder = statSync(place).isDirectory();
    const files = isFolder ? readdirSync(place).map((name) => join(place, name)) : [place];
    const ratios = files
      .filter((file) => file.endsWith('.dat-s'))
      .map((file) => {
        const problem = readSdpa(readFileSync(file, 'utf8'));
        const [ours, theirs] = [warm(() => solveConic(problem)), csdp(file).ms];
        row(basename(file, '.dat-s'), solveConic(problem).status, ours, theirs, ours / theirs);
        return ours / theirs;
      });
    if (isFolder) row(`Geometric mean of ${ratios.length}`, '', '', '', geometricMean(ratios));
  }
}
