import { tagHighlighter, tags } from '@lezer/highlight';

/** The classes are in styles/code.css. */
export const highlighter = tagHighlighter([
  { tag: tags.keyword, class: 'code-keyword' },
  { tag: tags.number, class: 'code-number' },
  { tag: tags.string, class: 'code-string' },
  { tag: tags.function(tags.variableName), class: 'code-function' },
  { tag: [tags.propertyName, tags.attributeName], class: 'code-field' },
  { tag: tags.comment, class: 'code-comment' },
]);

/** The grammar cannot tell a call from indexing, so any name before a parenthesis is coloured. */
export const CALLED_NAME = /(\b[A-Za-z]\w*)(?=\()/g;
