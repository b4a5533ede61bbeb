import { faultOf } from '../errors/fault.js';
import { REPEATED_KEY } from '../sources/body.js';
import { jsonAllowance, type JsonAllowance, parseJson } from '../sources/json.js';
import { MEMBER_WORDS, spend } from '../sources/limits.js';
import { asRaw, type Raw, unlabelled } from '../sources/values.js';
import { Memo } from '../waiting/memo.js';
import type { Frame } from './run.js';
import { noteJson } from './strict-json.js';

const BAD_JSON = faultOf('malformed:json');

/** All the texts of one request share its limits. */
const ALLOWANCES = new Memo<undefined, JsonAllowance>();

/** The text of a param or a part, if it begins as a JSON object or array does. */
export function jsonTextIn(raw: Raw): string | undefined {
  const text: unknown = unlabelled(raw);
  return typeof text === 'string' && /^\s*[[{]/.test(text) ? text : undefined;
}

/** Gives what the text holds, or its fault, as if that had been sent. */
export function parseJsonText(text: string, { run, depth }: Pick<Frame, 'run' | 'depth'>): Raw {
  // Text within parsed text is parsed too, so its length has to count.
  spend(MEMBER_WORDS + text.length / 4, run);
  const allowance = ALLOWANCES.get(run, undefined, () => jsonAllowance(run.limits));
  const parsed = parseJson(text, allowance, depth);
  if (parsed.problem) return asRaw(parsed.problem === 'syntax' ? BAD_JSON : REPEATED_KEY);
  noteJson(parsed.data, run);
  return asRaw(parsed.data);
}

/** For `json: true`. */
export function parseIfJson(raw: Raw, frame: Pick<Frame, 'run' | 'depth'>): Raw {
  const text = jsonTextIn(raw);
  return text === undefined ? raw : parseJsonText(text, frame);
}
