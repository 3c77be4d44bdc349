// A link such as [below](#the-risk) goes to a heading, as on a code host.
import { readAddress } from '../storage/address.ts';

export const HEADINGS = '.rendered :is(h1, h2, h3, h4, h5, h6)';

const slugOf = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** The address itself stays as it is, since it names the open notebook. */
export function followSectionLinks(): void {
  addEventListener('click', (event) => {
    const link =
      event.target instanceof Element ? event.target.closest('.prose a[href^="#"]') : null;
    const fragment = link?.getAttribute('href');
    if (!fragment || readAddress(fragment)) return;
    event.preventDefault();
    [...document.querySelectorAll(HEADINGS)]
      .find((heading) => `#${encodeURIComponent(slugOf(heading.textContent))}` === fragment)
      ?.scrollIntoView();
  });
}
