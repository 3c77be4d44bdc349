// Follows names, and paths into structs and lists, to the expression that gives the value.
import {
  type Argument,
  type Assignment,
  type Expression,
  parse,
} from '../../../core/language/syntax/index.ts';
import { type Call, callOf, contains, namedArgument, numeralOf, positional } from './nodes.ts';
import { plantOf } from './plant.ts';
import { Locked, type Script, type Site, inside, textOf } from './script.ts';

const LONGEST_QUOTE = 40;

function quote(site: Site<Expression | Assignment>): string {
  const text = textOf(site).replace(/\s+/g, ' ');
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
}

export function computed(site: Site<Expression | Assignment>): Locked {
  return new Locked(`It is computed, by ${quote(site)}`, site);
}

/** `p.radius` as `['p', 'radius']`, and a plain name as a path of one. */
function dottedPath(node: Expression): string[] | undefined {
  if (node.kind === 'name') return [node.name];
  if (node.kind !== 'access' || node.base.kind !== 'name') return undefined;
  const fields = node.accessors.flatMap((step) => (step.kind === 'field' ? step.name : []));
  return fields.length === node.accessors.length ? [node.base.name, ...fields] : undefined;
}

/** The fields of `struct(a=1)` or `struct('a', 1)`. Each argument spans its name and its value. */
export function structFields(call: Call): Map<string, Argument> {
  const fields = new Map(call.args.flatMap((arg) => (arg.name ? [[arg.name.name, arg]] : [])));
  const pairs = positional(call);
  for (let k = 0; k + 1 < pairs.length; k += 2) {
    const [key, value] = [pairs[k], pairs[k + 1]];
    if (key.kind === 'text') fields.set(key.value, { from: key.from, to: value.to, value });
  }
  return fields;
}

/** Where a variable was last set as a whole, and the indexed assignments since, oldest first. */
export interface Origin {
  site: Site;
  patches: Site<Assignment>[];
}

function originOf(script: Script, path: readonly string[], user: Site): Origin | undefined {
  const [name, ...fields] = path;
  const patches: Site<Assignment>[] = [];
  for (const assignment of script.assignments(name, user)) {
    const { targets, operator, value } = assignment.node;
    if (targets.length > 1) throw computed(assignment);
    const steps = targets[0].accessors;
    const parted = steps.findIndex((step, k) => step.kind !== 'field' || step.name !== fields[k]);
    if (parted >= 0 && parted < fields.length && steps[parted].kind === 'field') continue;
    if (operator) throw computed(assignment);
    if (parted < 0) {
      const whole = inside(assignment, value);
      const site = fields
        .slice(steps.length)
        .reduce((outer, step) => partOf(script, outer, step), whole);
      return { site, patches };
    }
    const isPatch = parted === fields.length && parted === steps.length - 1;
    if (!isPatch || steps[parted].kind !== 'parens') throw computed(assignment);
    patches.unshift(assignment);
  }
  if (patches.length > 0) throw computed(patches[0]);
  return undefined;
}

/** Follows names and parentheses as far as they go, or to the first indexed assignments. */
export function follow(script: Script, start: Site): Origin {
  let site = start;
  // Each step moves up the text, so this ends.
  for (;;) {
    const { node } = site;
    if (node.kind === 'group') {
      site = inside(site, node.inner);
      continue;
    }
    const path = numeralOf(node) === undefined ? dottedPath(node) : undefined;
    const origin = path && originOf(script, path, site);
    if (!origin) return { site, patches: [] };
    if (origin.patches.length > 0) return origin;
    site = origin.site;
  }
}

/** As `follow`, for a value that is of use only if nothing has changed it since. */
export function definitionOf(script: Script, start: Site): Site {
  const { site, patches } = follow(script, start);
  if (patches.length > 0) throw computed(patches[0]);
  return site;
}

/** A field of a struct, or an item of a list by its one-based number. */
function partOf(script: Script, whole: Site, step: string): Site {
  const site = definitionOf(script, whole);
  const { node } = site;
  const call = callOf(node);
  let part: Expression | undefined;
  if (!/^\d+$/.test(step)) {
    part = call?.name === 'struct' ? structFields(call).get(step)?.value : undefined;
  } else if (node.kind === 'cell' || node.kind === 'matrix') {
    part = node.rows.flat().at(Number(step) - 1);
  } else if (step === '1') part = node;
  if (!part) throw computed(site);
  return inside(site, part);
}

/** The expression for a field of a call, or for a path such as `specs{2}.bound`. */
export function fieldOf(script: Script, call: Site<Call>, field: string): Site | undefined {
  const [name, ...steps] = field.split(/\W+/).filter(Boolean);
  const argument = namedArgument(call.node, name);
  if (argument) {
    return steps.reduce((site, step) => partOf(script, site, step), inside(call, argument.value));
  }
  const plant = plantOf(script, call.node);
  const options =
    call.node.name === 'plot' ? undefined : positional(call.node).find((node) => node !== plant);
  if (options)
    return [name, ...steps].reduce(
      (site, step) => partOf(script, site, step),
      inside(call, options),
    );
  if (steps.length > 0) throw new Locked(`The call has no ${name}.`, call);
  return undefined;
}

/** The variable that a call's result is assigned to as a whole. */
export function assignedName({ cell, node }: Site<Call>): string | undefined {
  const statement = parse(cell.text).statements.find((outer) => contains(outer, node));
  if (statement?.kind !== 'assignment' || statement.value.from !== node.from) return undefined;
  const [target] = statement.targets;
  return statement.value.to === node.to && target.accessors.length === 0 ? target.name : undefined;
}

/** The call that made the design which `plot(design, ...)` shows. */
export function designOf(script: Script, plot: Site<Call>): Site<Call> {
  const shown = positional(plot.node).at(0);
  if (!shown) throw new Locked('The plot shows no design.', plot);
  const whole = definitionOf(script, inside(plot, shown));
  // Of several designs drawn over one another, the first has the handles.
  const site =
    whole.node.kind === 'cell' ? definitionOf(script, partOf(script, whole, '1')) : whole;
  const call = callOf(site.node);
  if (!call || script.defines(call.name, site)) throw computed(site);
  return inside(site, call);
}
