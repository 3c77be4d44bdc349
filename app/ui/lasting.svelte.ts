/** Whether a condition has held for some time. Showing what passes sooner would only flicker. */
export function lasting(holds: () => boolean, milliseconds: number): { readonly current: boolean } {
  const condition = $derived(holds());
  let hasLasted = $state(false);
  $effect(() => {
    hasLasted = false;
    const timer = condition ? setTimeout(() => (hasLasted = true), milliseconds) : undefined;
    return () => clearTimeout(timer);
  });
  return {
    get current() {
      return condition && hasLasted;
    },
  };
}
