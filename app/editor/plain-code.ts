import { highlightCode } from '@lezer/highlight';
import { parser } from '../../core/language/syntax/index.ts';
import { CALLED_NAME, highlighter } from './highlighter.ts';
import { describeLiteral, largeLiterals } from './literals.ts';

/** Longer code is left uncoloured until its editor, which parses in slices, takes over. */
const MOST_COLOURED = 20_000;

/** Code as an editor would show it, without the cost of one. */
export function plainCode(text: string): DocumentFragment {
  const fragment = new DocumentFragment();
  function put(piece: string, className: string): void {
    fragment.append(
      className
        ? Object.assign(document.createElement('span'), { className, textContent: piece })
        : piece,
    );
  }

  function putCode(piece: string, className: string): void {
    const parts = className ? [piece] : piece.split(CALLED_NAME);
    parts.forEach((part, index) => put(part, index % 2 === 1 ? 'code-function' : className));
  }

  let at = 0;
  for (const { from, to } of [...largeLiterals(text), { from: text.length, to: text.length }]) {
    const code = text.slice(at, from);
    if (code.length > MOST_COLOURED) put(code, '');
    else highlightCode(code, parser.parse(code), highlighter, putCode, () => put('\n', ''));
    if (to > from) put(describeLiteral(text.slice(from, to)), 'code-fold');
    at = to;
  }
  // An empty last line takes room only if it is ended.
  put('\n', '');
  return fragment;
}
