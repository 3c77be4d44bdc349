// What a form does to the arguments of a call, or to the fields of a struct.
import type { Expression } from '../../../core/language/syntax/index.ts';
import { addArgument, addItem, removeItem } from '../text/arguments.ts';
import { structFields } from '../text/follow.ts';
import { type Call, positional } from '../text/nodes.ts';
import { type Script, type Site, callsIn } from '../text/script.ts';

/** The same call after an edit inside its brackets. */
function refound(script: Script, call: Site<Call>): Site<Call> {
  const cell = script.cell(call.cell.id) ?? call.cell;
  return callsIn(cell).find(({ node }) => node.from === call.node.from) ?? call;
}

export function withFields(
  script: Script,
  call: Site<Call>,
  fields: readonly (readonly [string, string])[],
): Script {
  return fields.reduce((before, [name, value]) => {
    const site = refound(before, call);
    if (structFields(site.node).has(name)) return before;
    const inPairs = site.node.name === 'struct' && positional(site.node).length > 0;
    return before.edited([
      inPairs
        ? addItem(site, site.node.args, `'${name}', ${value}`)
        : addArgument(site, name, value),
    ]);
  }, script);
}

export function withoutFields(script: Script, call: Site<Call>, names: readonly string[]): Script {
  return names.reduce((before, name) => {
    const site = refound(before, call);
    const field = structFields(site.node).get(name);
    return field ? before.edited([removeItem(site, site.node.args, field)]) : before;
  }, script);
}

/** An expression's text as one line, for a text box. */
export function oneLine(text: string, { kind }: Expression): string {
  const joined = text.replace(/\s*\.\.\..*\n\s*/g, ' ');
  if (!joined.includes('\n')) return joined;
  const lines = joined.split('\n').map((line) =>
    line
      .replace(/%[^'"]*$/, '')
      .trim()
      .replace(/;$/, ''),
  );
  const separator = kind === 'matrix' || joined.includes('[') ? '; ' : ' ';
  return lines
    .filter(Boolean)
    .join(separator)
    .replace(/ +/g, ' ')
    .replace(/\[; /g, '[')
    .replace(/; \]/g, ']');
}
