import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  HOLD,
  changeText,
  createCell,
  insertCells,
  moveCell,
  parseNotebook,
  notebookText,
  record,
  redo,
  removeCell,
  setFlag,
  startHistory,
  undo,
  updateCell,
} from '../../core/notebook/index.ts';

const TEXT = 'Prose\n```sigmapad\na = 1; b = 2\n```\n\n\nMore';

const EDITS = [
  (notebook, id, n) => insertCells(notebook, n, [createCell('code', `x = ${n}`)]),
  (notebook, id) => removeCell(notebook, id),
  (notebook, id, n) => moveCell(notebook, id, n),
  (notebook, id, n) => changeText(notebook, id, [{ from: n, to: n + 1, insert: 'z' }]),
  (notebook, id, n) => updateCell(notebook, id, { kind: n % 2 ? 'code' : 'prose' }),
  (notebook, id, n) => setFlag(notebook, id, HOLD, n % 2 === 0),
];

test('edits then undos retrace every step to the same bytes, and redos return', () => {
  const edits = fc.array(fc.tuple(fc.constantFrom(...EDITS), fc.nat(4), fc.nat(4)), {
    size: 'medium',
  });
  fc.assert(
    fc.property(edits, (steps) => {
      let history = startHistory(parseNotebook(TEXT));
      const texts = [TEXT];
      for (const [edit, index, n] of steps) {
        const before = history.present;
        history = record(history, edit(before, before.cells[index]?.id, n));
        if (history.present !== before) texts.push(notebookText(history.present));
      }
      for (const text of texts.toReversed()) {
        expect(notebookText(history.present)).toBe(text);
        history = undo(history);
      }
      for (const text of texts) {
        expect(notebookText(history.present)).toBe(text);
        history = redo(history);
      }
    }),
    { seed: 1 },
  );
});

test('one gesture is one step, and a new edit drops what was undone', () => {
  let history = startHistory(parseNotebook(TEXT));
  const { id } = history.present.cells[1];
  const type = (text, gesture?) =>
    record(history, updateCell(history.present, id, { text }), gesture);
  for (const [text, gesture] of ['1a', '2a', '3b', '4b']) history = type(text, gesture);
  history = undo(history);
  expect(history.present.cells[1].text).toBe('2');
  history = type('5', 'b');
  expect([history.past.length, history.future.length]).toEqual([2, 0]);
});

test('changes made together all refer to the text before them', () => {
  const notebook = parseNotebook(TEXT);
  const changes = [
    { from: 11, to: 12, insert: '[3\r\n4]' },
    { from: 4, to: 5, insert: '100' },
  ];
  expect(changeText(notebook, notebook.cells[1].id, changes).cells[1].text).toBe(
    'a = 100; b = [3\n4]',
  );
});
