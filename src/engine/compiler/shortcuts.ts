import { plainDigits } from '../../types/numbers.js';
import { isBlankText } from '../../types/text.js';
import type { RuleFacts, ValueType } from '../../types/value-type.js';
import { onlyIf, type Code, type Writer } from './code.js';

// V8 inlines only so many calls into one function. So the commonest answers are worked out in place, from the facts that
// a type or a rule states about itself. A shortcut can only say yes: all else is asked of the type or the rule.

/** Beyond this, a `Set` is the quicker. */
const MAX_CHOICES = 8;

function isAmong({ js, join }: Writer, choices: readonly unknown[], value: Code): Code | undefined {
  const arePlain = choices.every((choice) => typeof choice === 'string' || Number.isInteger(choice));
  if (!arePlain || !choices.length || choices.length > MAX_CHOICES) return undefined;
  const tests = choices.map((choice) => js`${value} === ${choice}`);
  return join(tests, ' || ');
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
  const { maximum } = schema.keywords;
  const isSmall = onlyIf(maximum !== undefined, js`&& code <= ${maximum}`);
  return js`typeof ${value} === 'number' ? (${value} !== 0 && ${isHeld} ? ${value} : ${byType})
    : (code = ${plainDigits}(${value})) >= 0 ${isSmall} ? code : ${byType}`;
}

/** An expression that holds for text that is not blank. Most text is told by its first character. */
export const hasContent = ({ js }: Writer, text: Code): Code =>
  js`(${text}.length > 0 && (code = ${text}.charCodeAt(0)) > 32 && code < 127 || !${isBlankText}(${text}))`;

// Entering V8's RegExp engine costs more than looking at each character of a postcode or an article number.

/** One character's worth of a pattern, and how often it repeats. */
const ATOM = /(\[(?:[^\\\]]|\\.)+\]|\\[dDwWsS]|\\\W|[^\\^$|()[\]{}?*+])(?:\{(\d\d?)\})?/gy;
const ASCII = String.fromCharCode(...Array(128).keys());
/** Beyond this, the RegExp is the quicker. */
const MAX_LENGTH = 10;

function hasOnly(allowed: Uint8Array, text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || !allowed[code]) return false;
  }
  return true;
}

/** For a pattern of one set of characters that repeats, such as that of a user name. */
function isRunOf({ js }: Writer, body: string, flags: string, text: Code): Code | undefined {
  const [, atom, min = 1, max = MAX_LENGTH] = /^(\[(?:[^\\\]]|\\.)+\]|\\[dw])(?:\+|\{(\d+),(\d+)\})$/.exec(body) ?? [];
  if (!atom || /[^iu]/.test(flags)) return undefined;
  const member = new RegExp(atom, flags);
  const allowed = Uint8Array.from(ASCII, (character) => Number(member.test(character)));
  return js`${text}.length >= ${+min} && ${text}.length <= ${Math.min(+max, MAX_LENGTH)} && ${hasOnly}(${allowed}, ${text})`;
}

/**
 * For an anchored pattern of fixed length or of one atom, an expression that holds only for text which it matches. The RegExp itself
 * says which ASCII characters each atom takes, and it still judges whatever the expression does not pass.
 */
function surelyMatches(writer: Writer, pattern: RegExp, text: Code): Code | undefined {
  const body = /^\^(.+)\$$/.exec(pattern.source)?.[1] ?? '';
  const repeated = isRunOf(writer, body, pattern.flags, text);
  if (repeated) return repeated;
  const { js, join } = writer;
  const atoms = [...body.matchAll(ATOM)];
  if (!body || atoms.map(([atom]) => atom).join('') !== body || /[^iu]/.test(pattern.flags)) return undefined;
  const positions = atoms.flatMap(([, atom, count = 1]) => {
    const runs = [...ASCII.matchAll(new RegExp(`(?:${atom})+`, `${pattern.flags}g`))];
    const ranges = runs.map(({ index, 0: run }) => js`code >= ${index} && code < ${index + run.length}`);
    return Array<Code>(+count).fill(ranges.length ? join(ranges, ' || ') : js`false`);
  });
  if (positions.length > MAX_LENGTH) return undefined;
  const tests = positions.map((ranges, at) => js`(code = ${text}.charCodeAt(${at}), ${ranges})`);
  return join([js`${text}.length === ${positions.length}`, ...tests], ' && ');
}
