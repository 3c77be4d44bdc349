import {
  LRLanguage,
  bracketMatching,
  getIndentUnit,
  indentOnInput,
  indentService,
  syntaxHighlighting,
} from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { Decoration, MatchDecorator, ViewPlugin } from '@codemirror/view';
import { parser } from '../../core/language/syntax/index.ts';
import { CALLED_NAME, highlighter } from './highlighter.ts';
import { surroundings } from './surroundings.ts';

const OPENS_BLOCK =
  /^\s*(if|elseif|else|for|while|function|switch|case|otherwise|try|catch)\b(?!.*\bend\s*;?\s*$)/;
const CLOSES_BLOCK = /^\s*(end\w*|else|elseif|catch)\s*(\s[^=]|;|$)/;

/** Inside brackets a line starts under the first item; a block indents by one step. */
const indentation = indentService.of((context, position) => {
  const { doc } = context.state;
  const open = surroundings(doc, position).bracket;
  if (open !== undefined) return context.column(open) + 1;

  const line = context.lineAt(position, 1);
  let above = context.lineAt(
    Math.max(0, context.simulatedBreak === position ? position : line.from - 1),
    -1,
  );
  // A statement of several lines counts as its first.
  const continued = surroundings(doc, above.from).bracket;
  if (continued !== undefined) above = context.lineAt(continued);
  const steps = Number(OPENS_BLOCK.test(above.text)) - Number(CLOSES_BLOCK.test(line.text));
  return Math.max(0, context.lineIndent(above.from, -1) + steps * getIndentUnit(context.state));
});

const calledNames = new MatchDecorator({
  regexp: CALLED_NAME,
  decoration: Decoration.mark({ class: 'code-function' }),
});

const calls = ViewPlugin.define(
  (view) => ({
    marks: calledNames.createDeco(view),
    update(update) {
      this.marks = calledNames.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

export const language: Extension = [
  LRLanguage.define({
    parser,
    languageData: {
      commentTokens: { line: '%' },
      // An apostrophe is mostly a transpose.
      closeBrackets: { brackets: ['(', '[', '{', '"'] },
      indentOnInput: /^\s*(end|else|catch)$/,
    },
  }),
  syntaxHighlighting(highlighter),
  calls,
  bracketMatching(),
  indentation,
  indentOnInput(),
];
