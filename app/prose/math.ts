import { lazy } from '../loading.svelte.ts';

const typesetter = lazy(() => import('./typeset.ts'));

/** Shows the source until KaTeX has arrived: an effect that calls this then runs again. */
export function showMath(latex: string, element: HTMLElement, display: boolean): void {
  if (typesetter.current) typesetter.current.typeset(latex, element, display);
  else element.textContent = latex;
}
