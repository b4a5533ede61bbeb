import { isBlankText } from '../../types/blank.js';
import type { RuleFacts } from '../../types/facts.js';
import { plainDigits } from '../../types/numbers.js';
import type { ValueType } from '../../types/value-type.js';
import { Code, Writer } from './code.js';
import { surelyMatches } from './patterns.js';

// V8 inlines only so many calls into one function. So the commonest answers are worked out in place, from the facts that
// a type or a rule states about itself. A shortcut can only say yes: all else is asked of the type or the rule.

/** Beyond this, a `Set` is the quicker. */
const MAX_CHOICES = 8;

function isAmong({ js, join }: Writer, choices: readonly unknown[], value: Code): Code | undefined {
  const arePlain = choices.every((choice) => typeof choice === 'string' || Number.isInteger(choice));
  if (!arePlain || !choices.length || choices.length > MAX_CHOICES) return undefined;
  return join(
    choices.map((choice) => js`${value} === ${choice}`),
    ' || ',
  );
}

function isWithin({ js, join }: Writer, { on, ends }: NonNullable<RuleFacts['bounds']>, value: Code): Code | undefined {
  if (on === 'items' || ends.some((end) => typeof end.value !== 'number')) return undefined;
  const tests = ends.map(({ side, value: bound, isOpen }) => {
    // A code point takes one or two units.
    if (on === 'length')
      return side === 'min' ? js`${value}.length >= ${Number(bound) * 2 - 1}` : js`${value}.length <= ${bound}`;
    if (side === 'min') return isOpen ? js`${value} > ${bound}` : js`${value} >= ${bound}`;
    return isOpen ? js`${value} < ${bound}` : js`${value} <= ${bound}`;
  });
  return join([js`typeof ${value} === ${on === 'length' ? 'string' : 'number'}`, ...tests], ' && ');
}

/** An expression that holds only for a value that the rule passes. */
export function surelyPasses(writer: Writer, { pattern, bounds }: RuleFacts, value: Code): Code | undefined {
  if (bounds) return isWithin(writer, bounds, value);
  const matches = pattern && surelyMatches(writer, pattern, value);
  return matches && writer.js`typeof ${value} === 'string' && ${matches}`;
}

/** Converts a value: in place where it is spelt as usual, and otherwise by the type. Zero is left to the type, which turns `-0` into it. */
export function quickly(writer: Writer, { kind, values, schema }: ValueType, value: Code, byType: Code): Code {
  const { js } = writer;
  if (values) return js`${isAmong(writer, values, value) ?? js`false`} ? ${value} : ${byType}`;
  if (kind === 'boolean')
    return js`typeof ${value} === 'boolean' ? ${value} : ${value} === 'true' ? true : ${value} === 'false' ? false : ${byType}`;
  if (kind !== 'number' || schema.checkedAs !== 'number') return byType;
  const isHeld =
    schema.keywords.type === 'integer' ? js`(${value} | 0) === ${value}` : js`${value} < 1e15 && ${value} > -1e15`;
  return js`typeof ${value} === 'number' ? (${value} !== 0 && ${isHeld} ? ${value} : ${byType})
    : (code = ${plainDigits}(${value})) >= 0 ? code : ${byType}`;
}

/** An expression that holds for text that is not blank. Most text is told by its first character. */
export const hasContent = ({ js }: Writer, text: Code): Code =>
  js`(${text}.length > 0 && (code = ${text}.charCodeAt(0)) > 32 && code < 127 || !${isBlankText}(${text}))`;
