import katex from 'katex';
import 'katex/dist/katex.min.css';

/** Bad LaTeX shows as its source. Commands that link, load or style are refused. */
export function typeset(latex: string, element: HTMLElement, displayMode: boolean): void {
  try {
    katex.render(latex, element, { displayMode, trust: false, strict: false, maxSize: 50 });
  } catch (error) {
    const source = document.createElement('code');
    source.className = 'bad-math';
    source.textContent = latex;
    source.title = error instanceof katex.ParseError ? error.rawMessage : 'Nested too deeply.';
    element.replaceChildren(source);
  }
}
