/** A file or link that cannot be read. The message is for the user. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
}

/** What a table may leave open, and the user can settle. */
export interface Choices {
  decimal?: 'point' | 'comma';
  /** Whether the first row with numbers is a header. */
  header?: 'yes' | 'no';
  /** Whether the first column is an index. */
  index?: 'yes' | 'no';
  /** What an empty cell stands for. */
  empty?: 'zero' | 'nan';
}

/** A table that can be read once the user has made a choice. */
export class Ambiguity extends FormatError {
  constructor(
    message: string,
    readonly choice: keyof Choices,
  ) {
    super(message);
  }
}

/** Text from a file, short enough and plain enough for a message. */
export function quoted(text: string): string {
  const start = text.slice(0, 40).replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');
  return `"${start}${text.length > 40 ? '…' : ''}"`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
