/** A file or link that cannot be read. The message is for the user. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
}
