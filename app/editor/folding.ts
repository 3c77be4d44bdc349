import { codeFolding, foldEffect } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { describeLiteral, largeLiterals } from './literals.ts';

/** Characters that one change must bring in to be looked through for data. */
const LARGE_INSERTION = 200;

export function foldLargeLiterals(view: EditorView): void {
  const effects = largeLiterals(view.state.doc.toString()).map((span) => foldEffect.of(span));
  if (effects.length > 0) view.dispatch({ effects });
}

/** A click unfolds, and so does moving the cursor into the fold. */
export const folding: Extension = [
  codeFolding({
    preparePlaceholder: (state, { from, to }) => describeLiteral(state.sliceDoc(from, to)),
    placeholderDOM: (_, onclick, textContent: string) =>
      Object.assign(document.createElement('span'), {
        className: 'code-fold',
        title: 'Unfold',
        textContent,
        onclick,
      }),
  }),
  EditorView.updateListener.of(({ view, state, startState }) => {
    if (state.doc.length - startState.doc.length >= LARGE_INSERTION) foldLargeLiterals(view);
  }),
];
