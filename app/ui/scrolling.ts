let observer: ResizeObserver | undefined;

function update(entries: readonly ResizeObserverEntry[]): void {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.setAttribute('tabindex', '0');
    else target.removeAttribute('tabindex');
  }
}

/** An attachment: the arrow keys can scroll what is too wide only if it can take the focus. */
export function focusableIfScrolling(element: HTMLElement): () => void {
  observer ??= new ResizeObserver(update);
  observer.observe(element);
  return () => observer?.unobserve(element);
}
