import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  acceptCompletion,
  autocompletion,
  closeCompletion,
  completionKeymap,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { type Extension, Prec } from '@codemirror/state';
import { type Command, keymap } from '@codemirror/view';
import type { CellId } from '../../core/notebook/index.ts';
import { catalogue, evaluation } from '../state/evaluation.svelte.ts';
import { host } from '../state/host.ts';
import { helpCard } from './help.ts';
import {
  type Explanation,
  explainBuiltins,
  explainMethod,
  explainVariable,
  fieldsOf,
  findBuiltins,
  resultsOf,
} from './knowledge.ts';
import { type OpenCall, surroundings } from './surroundings.ts';

const WORD = /^\w*$/;
const ASSIGNED = /^[ \t]*(?:for[ \t]+)?([A-Za-z]\w*)[ \t]*=(?!=)/gm;
const FUNCTION = /^[ \t]*function\b(?:[^=(\n]*=)?[ \t]*(\w+)/gm;

function option(explanation: Explanation, boost = 0): Completion {
  const { name, detail, help } = explanation;
  return { label: name, detail, boost, info: help ? () => helpCard(explanation) : undefined };
}

/** The nearest meaning of each name: a variable hides a function. */
function names(id: CellId, textBefore: string): Completion[] {
  const { methods = [], builtins = [], keywords = [] } = catalogue.current ?? {};
  const matches = (text: string, pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map((match) => match[1]);
  const functions = host.codeCells.flatMap((cell) => matches(cell.text, FUNCTION));
  const options = [
    ...keywords.map((label) => ({ label, detail: 'keyword' })),
    ...builtins.map(({ name }) => option(explainBuiltins(findBuiltins(name)))),
    ...methods.map((method) => option(explainMethod(method), 1)),
    ...functions.map((label) => ({ label, detail: 'your function', boost: 2 })),
    ...matches(textBefore, ASSIGNED).map((label) => ({ label, detail: 'variable', boost: 3 })),
    ...evaluation.variablesAbove(id).map((variable) => option(explainVariable(variable), 3)),
  ];
  return [...new Map(options.map((entry) => [entry.label, entry])).values()];
}

/** The fields that the call does not have yet, the required ones first. */
function fieldOptions(fields: readonly Explanation[], { args }: OpenCall): Completion[] {
  const given = args.map((argument) => /^(\w+)\s*=/.exec(argument)?.[1]);
  return fields
    .filter(({ name, aliases = [] }) => ![name, ...aliases].some((own) => given.includes(own)))
    .filter(({ name }) => name !== 'plant')
    .map((field, index) => ({
      ...option(field, Math.max(4, (field.required ? 99 : 60) - index)),
      label: `${field.name}=`,
      type: field.choices && 'choice',
    }));
}

function complete(context: CompletionContext, id: CellId): CompletionResult | null {
  const { state, pos, explicit } = context;
  const { inside, call } = surroundings(state.doc, pos);
  const fields = call ? fieldsOf(call, id, pos) : [];
  const word = context.matchBefore(/\w+/)?.text ?? '';
  const from = pos - word.length;

  const assigned = /^(\w+)\s*=\s*["']?\w*$/.exec(call?.typed ?? '')?.[1];
  const choices = fields.find((field) => field.name === assigned)?.choices ?? [];
  const choiceOptions = choices.map((choice) => ({
    label: inside ? choice.slice(1, -1) : choice,
    boost: 99,
  }));
  if (inside) return inside === 'string' ? { from, options: choiceOptions, validFor: WORD } : null;
  if (/^\d/.test(word)) return null;

  const owner = context.matchBefore(/[A-Za-z]\w*\.\w*/)?.text.split('.')[0];
  if (owner)
    return {
      from,
      options: resultsOf(owner, id, pos).map((result) => option(result)),
      validFor: WORD,
    };

  const options = [...choiceOptions, ...(call?.typed === word ? fieldOptions(fields, call) : [])];
  // Before a name is begun, only what the call itself asks for is offered unasked.
  if (word === '' && !explicit)
    return options.length > 0 && !context.matchBefore(/,/) ? { from, options } : null;
  return { from, options: [...options, ...names(id, state.sliceDoc(0, from))], validFor: WORD };
}

/** After a name that is complete already, Enter starts a new line. */
const acceptIfNew: Command = (view) => {
  const { state } = view;
  const { head } = state.selection.main;
  const typed = state.sliceDoc(state.wordAt(head)?.from ?? head, head);
  return selectedCompletion(state)?.label !== typed && acceptCompletion(view);
};

/** A list that is only about to open must not take the Escape that leaves the editor. */
const closeIfShown: Command = (view) =>
  selectedCompletion(view.state) !== null && closeCompletion(view);

export function completion(id: CellId): Extension {
  return [
    autocompletion({
      override: [(context) => complete(context, id)],
      defaultKeymap: false,
      icons: false,
      activateOnCompletion: (chosen) => chosen.type === 'choice',
    }),
    Prec.highest(
      keymap.of([
        { key: 'Enter', run: acceptIfNew },
        { key: 'Tab', run: acceptCompletion },
        { key: 'Escape', run: closeIfShown },
        ...completionKeymap.filter(({ key }) => key !== 'Enter' && key !== 'Escape'),
      ]),
    ),
  ];
}
