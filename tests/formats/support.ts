import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { valueToJson } from '../../core/language/json.ts';
import { readVariables } from '../../core/notebook/data-file.ts';

/** The matrix of most samples. */
export const A = [
  [1.5, -0.25, 0],
  [0.002, 1200, -3],
];

export const fixturePath = (name) => join(import.meta.dirname, '../fixtures/data', name);
export const fixture = (name) => new Uint8Array(readFileSync(fixturePath(name)));

/** The variables by name, in their JSON form. */
export function valuesOf(content, choices?) {
  const { variables } = readVariables({ content, choices });
  return Object.fromEntries(variables.map(({ name, value }) => [name, valueToJson(value)]));
}

export const notesOf = (content) => readVariables({ content }).notes.join('\n');

/** A number is stored as one, text that starts with `<` is a cell's own XML, and null is no cell. */
export function workbook(sheets, edit = (files) => files) {
  const strings = [];
  const cellXml = (cell, place) => {
    if (cell === null) return '';
    if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`;
    if (cell.startsWith('<')) return cell;
    return `<c r="${place}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const rowXml = (row, i) =>
    `<row r="${i + 1}">${row.map((cell, j) => cellXml(cell, 'ABCDEFG'[j] + (i + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const files = Object.fromEntries(
    names.map((name, k) => [
      `xl/worksheets/${k}.xml`,
      `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
    ]),
  );
  files['xl/workbook.xml'] =
    `<workbook><sheets>${names.map((name, k) => `<sheet name="${name}" r:id="${k}"/>`).join('')}</sheets></workbook>`;
  files['xl/_rels/workbook.xml.rels'] = `<Relationships>
    ${names.map((_, k) => link(k, 'worksheet', `worksheets/${k}.xml`)).join('')}
    ${link('t', 'sharedStrings', '/xl/strings.xml')}${link('s', 'styles', 'styles.xml')}</Relationships>`;
  files['xl/strings.xml'] =
    `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`;
  files['xl/styles.xml'] = `<styleSheet>
    <numFmts><numFmt numFmtId="164" formatCode="[Red]0.00E+00 &quot;mm&quot;"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/></cellXfs></styleSheet>`;
  const entries = Object.entries(edit(files)).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(entries), { mtime: '2020-01-01' });
}
