import type { Fault } from '../errors/fault.js';
import { replaceEach } from '../types/long-text.js';
import { BAD_BYTES, type Decode, decoderFor } from './charset.js';

const STRAY_PERCENT = /%(?![\da-f]{2})/i;

/** Undoes percent escapes, which stand for UTF-8 unless `decode` says otherwise. A stray `%` stays as it is. */
export function unescape(text: string, decode?: Decode): string | Fault {
  if (decode || STRAY_PERCENT.test(text)) return unescapeBytes(text, decode ?? decoderFor('utf-8'));
  try {
    return decodeURIComponent(text);
  } catch {
    return BAD_BYTES;
  }
}

function hexDigit(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  const lower = code | 32;
  return lower >= 97 && lower <= 102 ? lower - 87 : NaN;
}

/**
 * Decodes the escapes together with the ASCII around them, since the second byte of a character may come unescaped, as
 * in Shift_JIS. What is beyond ASCII has been decoded already; a zero byte holds its place meanwhile.
 */
function unescapeBytes(text: string, decode: Decode): string | Fault {
  const bytes = new Uint8Array(text.length);
  let held: Uint16Array | undefined;
  let heldCount = 0;
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const escaped = code === 37 ? hexDigit(text.charCodeAt(at + 1)) * 16 + hexDigit(text.charCodeAt(at + 2)) : NaN;
    const isEscape = !Number.isNaN(escaped);
    if (isEscape) at += 2;
    const byte = isEscape ? escaped : code;
    const isHeld = byte === 0 || code > 0x7f;
    if (isHeld) (held ??= new Uint16Array(text.length))[heldCount++] = byte;
    bytes[length++] = isHeld ? 0 : byte;
  }
  const decoded = decode(bytes.subarray(0, length));
  if (!held || typeof decoded !== 'string') return decoded;
  let next = 0;
  return replaceEach(decoded, /\0/g, () => String.fromCharCode(held[next++] ?? 0));
}
