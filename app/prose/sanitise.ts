// A stranger's prose may format text. It may not run, restyle the page or fetch anything.
import DOMPurify from 'dompurify';
import { galleryAddress } from '../storage/address.ts';

const ALLOWED_TAGS =
  `a abbr b blockquote br code dd del details div dl dt em figcaption figure h1 h2
  h3 h4 h5 h6 hr i img ins kbd li mark ol p pre s small span strong sub summary sup table tbody td
  tfoot th thead tr u ul`.split(/\s+/);
const ALLOWED_ATTR = 'align alt colspan data-math href open rowspan src start title width'.split(
  ' ',
);

/** An image from elsewhere would tell its server who reads the notebook, so it becomes a link. */
function confineImage(image: HTMLImageElement): void {
  const source = image.getAttribute('src') ?? '';
  if (source.startsWith('data:image/')) return;
  const isRemote = /^https?:\/\//i.test(source);
  const standIn = image.ownerDocument.createElement(isRemote ? 'a' : 'em');
  if (isRemote) standIn.setAttribute('href', source);
  standIn.textContent = `Image: ${image.alt || source}`;
  image.replaceWith(standIn);
}

function confineLink(link: HTMLAnchorElement): void {
  const address = link.getAttribute('href') ?? '';
  const sibling = /^(?:\.\/)?([\w-]+)\.md$/.exec(address);
  if (sibling) link.setAttribute('href', galleryAddress(sibling[1]));
  else if (!address.startsWith('#')) {
    link.target = '_blank';
    link.rel = 'noopener noreferrer';
  }
}

/** The fragment belongs to an inert document, so nothing in it has loaded. */
export function sanitise(html: string): DocumentFragment {
  // Markdown aligns table columns with the one attribute that cannot be allowed.
  const aligned = html.replace(/(<t[dh]) style="text-align:(\w+)"/g, '$1 align="$2"');
  const fragment = DOMPurify.sanitize(aligned, {
    ALLOWED_TAGS,
    ALLOWED_ATTR,
    ALLOW_ARIA_ATTR: false,
    ALLOW_DATA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  });
  if (!fragment) return new DocumentFragment();
  fragment.querySelectorAll('img').forEach(confineImage);
  fragment.querySelectorAll('a').forEach(confineLink);
  return fragment;
}
