/** An attachment that tells whether its element is on the screen, whenever that changes. */
export function watchVisibility(
  tell: (visible: boolean) => void,
): (element: Element) => () => void {
  return (element) => {
    const observer = new IntersectionObserver((entries) => {
      tell(entries.at(-1)?.isIntersecting ?? true);
    });
    observer.observe(element);
    return () => observer.disconnect();
  };
}
