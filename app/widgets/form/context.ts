import type { Host, Variable } from '../../host.ts';
import type { CallAddress, Script } from '../text/script.ts';

/** What every row of a form needs. */
export interface FormContext {
  host: Host;
  script: Script;
  design: CallAddress;
  variables: readonly Variable[];
  /** From each other name of a field to the chosen one. */
  aliases: Readonly<Record<string, string>>;
}
