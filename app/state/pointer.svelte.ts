/** While a button or finger is down, nothing may move under it. */
class Pointer {
  down = $state(false);
  private waiting: (() => void)[] = [];

  constructor() {
    addEventListener('pointerdown', () => (this.down = true), { capture: true });
    for (const type of ['pointerup', 'pointercancel', 'contextmenu']) {
      // The click comes after the release.
      addEventListener(type, () => setTimeout(() => this.release()), { capture: true });
    }
  }

  whenUp(act: () => void): void {
    if (this.down) this.waiting.push(act);
    else act();
  }

  private release(): void {
    this.down = false;
    for (const act of this.waiting.splice(0)) act();
  }
}

export const pointer = new Pointer();
