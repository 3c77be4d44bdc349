import { EditorView } from '@codemirror/view';
import { offerData } from './open.ts';
import { looksLikeData, takesData } from './recognise.ts';

/** Data pasted into code, where a statement or its value would start, is read first. */
export const dataPaste = EditorView.domEventHandlers({
  paste(event, editor) {
    const content = event.clipboardData?.getData('text/plain') ?? '';
    const before = editor.state.sliceDoc(0, editor.state.selection.main.from);
    if (!looksLikeData(content) || !takesData(before)) return false;
    void offerData(
      { content },
      {
        isExpression: before.trimEnd().endsWith('='),
        insert: (code) =>
          editor.dispatch(editor.state.replaceSelection(code), { userEvent: 'input.paste' }),
      },
    );
    return true;
  },
});
