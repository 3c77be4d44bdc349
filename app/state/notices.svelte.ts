export interface Action {
  label: string;
  run: () => void;
}

export interface Notice {
  message: string;
  warning: boolean;
  action?: Action;
}

const SHOWN_MILLISECONDS = 7000;
const MOST_SHOWN = 3;

/** The messages at the foot of the page. */
class Notices {
  shown = $state.raw<readonly Notice[]>([]);

  /** Goes away by itself. */
  tell(message: string, action?: Action): Notice {
    const notice = this.add({ message, action, warning: false });
    setTimeout(() => this.dismiss(notice), SHOWN_MILLISECONDS);
    return notice;
  }

  /** Stays until it is dismissed. */
  warn(message: string, action?: Action): Notice {
    return this.add({ message, action, warning: true });
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }

  private add(notice: Notice): Notice {
    const others = this.shown.filter((other) => other.message !== notice.message);
    this.shown = [...others, notice].slice(-MOST_SHOWN);
    return notice;
  }
}

export const notices = new Notices();

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
