// A self-contained page is the whole app in one HTML file, with a notebook in an element of its own.
import { notebookText } from './file.ts';
import { type Notebook, titleOf } from './notebook.ts';

/** The build writes the app as one file with this name, beside its index.html. */
export const PAGE_TEMPLATE = 'standalone.html';

/** The id of the element that holds the notebook's text, as JSON. */
export const PAGE_NOTEBOOK = 'notebook';

/** The template is the built one, or any page that was made from it. */
export function writePage(template: string, notebook: Notebook): string {
  // With no "<" in them, neither can end its element.
  const json = JSON.stringify(notebookText(notebook)).replaceAll('<', '\\u003c');
  const title = (titleOf(notebook) ?? 'Sigmapad').replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const holder = new RegExp(`(<script id="${PAGE_NOTEBOOK}" type="application/json">)[^<]*`);
  if (!holder.test(template)) throw new Error(`${PAGE_TEMPLATE} is not a build of Sigmapad.`);
  return template
    .replace(/<title>[^<]*/, () => `<title>${title}`)
    .replace(holder, (_, opening: string) => opening + json);
}
