/** One declaration gives a command its keys, its line in the palette and its entry in a menu. */
export interface Command {
  readonly title: string;
  /**
   * Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘, or `D D` for two presses. The first is shown.
   * Keys without Mod work only on a selected cell, except those that end in Enter.
   */
  readonly keys?: readonly string[];
  readonly available?: () => boolean;
  readonly run: () => void;
}

export const isAvailable = (command: Command): boolean => command.available?.() ?? true;

const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

const KEY_LABELS: Readonly<Record<string, string | undefined>> = {
  Mod: isApple ? '⌘' : 'Ctrl',
  Alt: isApple ? '⌥' : 'Alt',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

export function keyLabel(keys: string): string {
  return keys.replace(/\w+/g, (name) => KEY_LABELS[name] ?? name);
}

/** For a button's tooltip. */
export function titleWithKeys({ title, keys }: Command): string {
  return keys ? `${title} (${keyLabel(keys[0])})` : title;
}

export const hasMod = (event: KeyboardEvent | MouseEvent): boolean =>
  isApple ? event.metaKey : event.ctrlKey;

/** A press, written as in `keys`. */
export function pressOf(event: KeyboardEvent): string {
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // Whether a sign needs Shift depends on the keyboard.
  const isSign = /^[^A-Z]$/.test(key);
  const modifiers = [
    hasMod(event) && 'Mod',
    (isApple ? event.ctrlKey : event.metaKey) && 'Other',
    event.altKey && 'Alt',
    event.shiftKey && !isSign && 'Shift',
  ];
  return [...modifiers.filter(Boolean), key].join('+');
}
