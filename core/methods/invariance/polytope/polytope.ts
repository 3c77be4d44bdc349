import { LIMITS } from '../../../limits.ts';
import { Matrix, range } from '../../../linalg/index.ts';
import { type Refusal, stalled } from '../../declaration/index.ts';
import { type Facet, spans } from './facet.ts';

interface Vertex {
  /** Its place among the vertices. */
  slot: number;
  /** The n facets that meet here. Leaving `facets[i]` along an edge leads to `neighbours[i]`. */
  facets: number[];
  neighbours: Vertex[];
}

/** A cut no deeper than this is redundant. */
export const SHALLOW = 1e-10;
/** A cut keeps this far from every vertex, so that rounding cannot put one on its wrong side. */
const CLEARANCE = 1e-13;

/**
 * A polytope of about unit size, with both its facets and its vertices, made by cutting down a
 * simplex (the double description method). A cut that would pass through a vertex is moved out by
 * a hair, so exactly n facets meet at every vertex and no tolerance decides what is adjacent. A
 * degenerate vertex thus becomes a tiny cluster. The vertices grow exponentially with n.
 */
export class Polytope {
  /** Every cut so far, those that later ones removed included. */
  private readonly cuts: Facet[];
  private readonly corners: Vertex[];
  /** The vertices' coordinates, by slot. */
  private points: Float64Array;
  /** By slot: how far each vertex lies beyond the facet that was last measured. */
  private depths = new Float64Array(0);

  /** A simplex around the cube |x| ≤ reach. */
  constructor(
    readonly n: number,
    reach: number,
  ) {
    const side = 1.25 * reach;
    const axis = (i: number): Float64Array => new Float64Array(n).fill(-1, i, i + 1);
    this.cuts = [
      ...range(n).map((i) => ({ normal: axis(i), offset: side })),
      { normal: new Float64Array(n).fill(n ** -0.5), offset: side * n ** 0.5 },
    ];
    // Vertex k lies opposite facet k.
    const others = (k: number): number[] => range(n + 1).filter((i) => i !== k);
    this.corners = range(n + 1).map((slot) => ({ slot, facets: others(slot), neighbours: [] }));
    for (const corner of this.corners)
      corner.neighbours = corner.facets.map((k) => this.corners[k]);
    this.points = new Float64Array((n + 1) * n).fill(-side);
    for (let k = 0; k < n; k++) this.points[k * n + k] = (2 * n - 1) * side;
  }

  /** The polytope of these facets, which must lie in the cube |x| ≤ reach. */
  static within(n: number, reach: number, facets: readonly Facet[]): Polytope {
    const polytope = new Polytope(n, reach);
    for (const facet of facets) polytope.cut(facet);
    return polytope;
  }

  get isEmpty(): boolean {
    return this.corners.length === 0;
  }

  /** One to a row. */
  vertices(): Matrix {
    const count = this.corners.length;
    return new Matrix(count, this.n, this.points.slice(0, count * this.n));
  }

  /** The cuts that touch it. */
  facets(): Facet[] {
    return [...new Set(this.corners.flatMap(({ facets }) => facets))].map((k) => this.cuts[k]);
  }

  /** The facets without those that only graze an edge or a vertex. */
  properFacets(): Facet[] {
    const faces = new Map<number, Float64Array[]>();
    for (const { slot, facets } of this.corners) {
      const point = this.points.subarray(slot * this.n, (slot + 1) * this.n);
      for (const k of facets) {
        if (faces.get(k)?.push(point) === undefined) faces.set(k, [point]);
      }
    }
    return [...faces]
      .filter(([, points]) => spans(points, this.n - 1, SHALLOW))
      .sort(([a], [b]) => a - b)
      .map(([k]) => this.cuts[k]);
  }

  /** The pairs of facets that meet. */
  ridges(): [Facet, Facet][] {
    const count = this.cuts.length;
    const pairs = new Set<number>();
    for (const { facets } of this.corners) {
      for (const a of facets) for (const b of facets) if (a < b) pairs.add(a * count + b);
    }
    return [...pairs].map((pair) => [this.cuts[Math.floor(pair / count)], this.cuts[pair % count]]);
  }

  /** How far the polytope reaches beyond a facet. */
  depth({ normal, offset }: Facet): number {
    const { n, points } = this;
    const count = this.corners.length;
    if (this.depths.length < count) this.depths = new Float64Array(2 * count);
    const { depths } = this;
    let deepest = -Infinity;
    for (let slot = 0, at = 0; slot < count; slot++) {
      let depth = -offset;
      for (let i = 0; i < n; i++) depth += normal[i] * points[at++];
      depths[slot] = depth;
      if (depth > deepest) deepest = depth;
    }
    return deepest;
  }

  /** Removes what lies beyond a facet, and says whether there was any. */
  cut(facet: Facet): boolean {
    if (this.depth(facet) <= SHALLOW) return false;
    const touched = this.slotsBeyond(-SHALLOW);
    const level = clearLevel(touched.map((slot) => this.depths[slot]));
    const index = this.cuts.push(facet) - 1;
    const lost = touched
      .filter((slot) => this.depths[slot] > level)
      .map((slot) => this.corners[slot]);
    const born: Vertex[] = [];
    for (const outside of lost) {
      outside.neighbours.forEach((inside, edge) => {
        if (this.depths[inside.slot] > level) return;
        born.push(this.splitEdge(outside, edge, level, index));
      });
      if (this.corners.length - lost.length > LIMITS.polytopeVertices) throw tooManyVertices();
    }
    joinAcross(born, index);
    for (const { slot } of lost.reverse()) this.remove(slot);
    return true;
  }

  private slotsBeyond(level: number): number[] {
    const { depths, corners } = this;
    const slots: number[] = [];
    for (let slot = 0; slot < corners.length; slot++) if (depths[slot] > level) slots.push(slot);
    return slots;
  }

  private splitEdge(outside: Vertex, edge: number, level: number, facet: number): Vertex {
    const { n, depths } = this;
    const inside = outside.neighbours[edge];
    const slot = this.corners.length;
    if (this.points.length < (slot + 1) * n) {
      const longer = new Float64Array(2 * (slot + 1) * n);
      longer.set(this.points);
      this.points = longer;
    }
    const share = (level - depths[inside.slot]) / (depths[outside.slot] - depths[inside.slot]);
    for (let i = 0; i < n; i++) {
      const start = this.points[inside.slot * n + i];
      this.points[slot * n + i] = start + share * (this.points[outside.slot * n + i] - start);
    }
    // The facets stay in ascending order; `joinAcross` mends all neighbours but the last.
    const facets = [...outside.facets.filter((_, i) => i !== edge), facet];
    const vertex = { slot, facets, neighbours: facets.map(() => inside) };
    inside.neighbours[inside.neighbours.indexOf(outside)] = vertex;
    this.corners.push(vertex);
    return vertex;
  }

  private remove(slot: number): void {
    const last = this.corners.pop();
    if (!last || last.slot === slot) return;
    this.points.copyWithin(slot * this.n, last.slot * this.n, (last.slot + 1) * this.n);
    last.slot = slot;
    this.corners[slot] = last;
  }
}

/** The least depth, from 0 up, that is clear of all these. */
function clearLevel(depths: readonly number[]): number {
  let level = 0;
  for (const depth of depths.filter((value) => value < SHALLOW).sort((a, b) => a - b)) {
    if (Math.abs(depth - level) < CLEARANCE) level = depth + 3 * CLEARANCE;
  }
  return level;
}

function tooManyVertices(): Refusal {
  const limit = LIMITS.polytopeVertices.toLocaleString('en');
  const advice = 'Polytopes suit up to about 4 states: use family "ellipsoid" or "polynomial".';
  return stalled(`The polytope has grown past ${limit} vertices. ${advice}`);
}

/** Links the vertices of a new facet: two are neighbours if they share all facets but one. */
function joinAcross(vertices: readonly Vertex[], facet: number): void {
  const waiting = new Map<string, [Vertex, number]>();
  for (const vertex of vertices) {
    const older = vertex.facets.filter((k) => k !== facet);
    older.forEach((left, edge) => {
      const key = older.filter((k) => k !== left).join();
      const partner = waiting.get(key);
      if (!partner) return void waiting.set(key, [vertex, edge]);
      waiting.delete(key);
      vertex.neighbours[edge] = partner[0];
      partner[0].neighbours[partner[1]] = vertex;
    });
  }
}
