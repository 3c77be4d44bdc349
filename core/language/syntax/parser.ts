import { styleTags, tags } from '@lezer/highlight';
import { parser as plainParser } from './parser.generated.ts';

const highlighting = styleTags({
  'if elseif else switch case otherwise for parfor while Do Until': tags.controlKeyword,
  'try catch break continue return end EndIndex': tags.controlKeyword,
  function: tags.definitionKeyword,
  'VariableName CaughtName Ignored': tags.variableName,
  'FunctionName CommandName': tags.function(tags.variableName),
  FieldName: tags.propertyName,
  ArgumentName: tags.attributeName,
  'Number Numbers': tags.number,
  'String QuotedString CommandWord': tags.string,
  'LineComment Continuation': tags.lineComment,
  BlockComment: tags.blockComment,
  'Operator TransposeOperator ExponentSign Colon @': tags.operator,
  'UpdateOperator IncrementOperator': tags.updateOperator,
  '"="': tags.definitionOperator,
  '( )': tags.paren,
  '[ ]': tags.squareBracket,
  '{ }': tags.brace,
  ', ;': tags.separator,
});

/** The language's one parser. Its node names are those of sigmapad.grammar. */
export const parser = plainParser.configure({ props: [highlighting] });
