// The app is either served as many files, or is one self-contained page that carries a notebook.
import { PAGE_NOTEBOOK, PAGE_TEMPLATE } from '../../core/notebook/page.ts';

export const isSelfContained = import.meta.env.MODE === 'standalone';

/** Taken before the app has added anything to the document. */
const pristine = isSelfContained
  ? `<!doctype html>\n${document.documentElement.outerHTML}`
  : undefined;

export function embeddedNotebook(): string | undefined {
  const json = document.getElementById(PAGE_NOTEBOOK)?.textContent;
  return json ? (JSON.parse(json) as string) : undefined;
}

export async function pageTemplate(): Promise<string> {
  if (pristine !== undefined) return pristine;
  const response = await fetch(PAGE_TEMPLATE);
  if (!response.ok) throw new Error(`The server has no ${PAGE_TEMPLATE}.`);
  return response.text();
}
