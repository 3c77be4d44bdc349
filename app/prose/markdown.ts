// Markdown with mathematics. The HTML that comes out is not yet safe: see sanitise.ts.
import markdownIt, { type StateBlock, type StateInline } from 'markdown-it';

/** As in Pandoc, "$5 and $6" is money: mathematics has no space inside its dollars, nor a digit after. */
const INLINE_MATH =
  /\$\$((?:\\.|[^\\$]){1,20000})\$\$|\$(?!\s)((?:\\.|[^\\$]){1,20000})(?<!\s)\$(?!\d)/sy;

/** A formula takes in the comma or full stop after it, which would otherwise wrap to the next line. */
const PUNCTUATION = /^[,.](?=\s|$)/;

function inlineMath(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== '$') return false;
  INLINE_MATH.lastIndex = state.pos;
  const match = INLINE_MATH.exec(state.src);
  if (!match || INLINE_MATH.lastIndex > state.posMax) return false;
  const end = INLINE_MATH.lastIndex;
  const stop = PUNCTUATION.exec(state.src.slice(end, Math.min(end + 2, state.posMax)))?.[0] ?? '';
  if (!silent) {
    const token = state.push('math', '', 0);
    token.content = (match.at(1) ?? match[2]) + stop;
    token.block = match.at(1) !== undefined;
  }
  state.pos = end + stop.length;
  return true;
}

/** A display is taken whole, since one of its lines may look like a list item or a heading. */
function blockMath(state: StateBlock, first: number, end: number, silent: boolean): boolean {
  const line = (n: number): string =>
    state.src.slice(state.bMarks[n] + state.tShift[n], state.eMarks[n]).trimEnd();
  if (!line(first).startsWith('$$')) return false;
  const lines = [line(first).slice(2)];
  while (!lines[lines.length - 1].includes('$$')) {
    const next = first + lines.length;
    if (next >= end || state.isEmpty(next)) return false;
    lines.push(line(next));
  }
  const content = lines.join('\n');
  if (content.indexOf('$$') !== content.length - 2) return false;
  if (!silent) {
    Object.assign(state.push('math', '', 0), { content: content.slice(0, -2), block: true });
    state.line = first + lines.length;
  }
  return true;
}

const markdown = markdownIt({ html: true, linkify: true });
markdown.linkify.set({ fuzzyLink: false });
markdown.inline.ruler.after('escape', 'math', inlineMath);
markdown.block.ruler.before('fence', 'math', blockMath, { alt: ['paragraph', 'list'] });
markdown.renderer.rules.math = (tokens, index) => {
  const { block, content } = tokens[index];
  const latex = markdown.utils.escapeHtml(content);
  return `<span data-math="${block ? 'display' : 'inline'}">${latex}</span>`;
};

/** Mathematics is left as its source, in elements marked `data-math`. */
export function renderMarkdown(text: string): string {
  return markdown.render(text);
}

export interface Heading {
  level: number;
  text: string;
}

export function headingsOf(text: string): Heading[] {
  return markdown.parse(text, {}).flatMap((token, index, tokens) => {
    if (token.type !== 'heading_open') return [];
    const words = tokens[index + 1].children?.filter((part) => part.type !== 'html_inline') ?? [];
    return { level: Number(token.tag[1]), text: words.map((part) => part.content).join('') };
  });
}
