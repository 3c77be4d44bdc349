import { largest, range } from '../../../linalg/index.ts';
import type { Point } from '../../declaration/index.ts';
import { type Edge, hopCounts } from './graph.ts';

const SWEEPS = 60;

export function isChain(edges: readonly Edge[]): boolean {
  return edges.length > 0 && edges.every(({ from, to }) => Math.abs(from - to) === 1);
}

function circle(nodes: number, radius: number): Point[] {
  return range(nodes).map((k) => {
    const angle = (2 * Math.PI * k) / nodes;
    return [radius * Math.sin(angle), radius * Math.cos(angle)];
  });
}

/**
 * Places the nodes so that their distances are near their hop counts: a chain on a line, and
 * anything else by stress majorisation (Gansner, Koren and North, 2004) from a circle.
 */
export function layOut(nodes: number, edges: readonly Edge[]): Point[] {
  if (nodes === 1 || isChain(edges)) return range(nodes).map((k) => [k + 1, 0]);
  const hops = hopCounts(nodes, edges);
  const diameter = largest(hops.flat().filter(Number.isFinite));
  if (diameter <= 1) return circle(nodes, 1);
  const places = circle(nodes, diameter / 2);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    places.forEach(([ownX, ownY], i) => {
      let [x, y, total] = [0, 0, 0];
      places.forEach(([otherX, otherY], j) => {
        if (i === j) return;
        const wanted = Math.min(hops[i][j], diameter + 1);
        const stretch = wanted / (Math.sqrt((ownX - otherX) ** 2 + (ownY - otherY) ** 2) || 1);
        x += (otherX + stretch * (ownX - otherX)) / wanted ** 2;
        y += (otherY + stretch * (ownY - otherY)) / wanted ** 2;
        total += 1 / wanted ** 2;
      });
      places[i] = [x / total, y / total];
    });
  }
  return places;
}
