import { type Fault, faultOf, Refusal } from '../errors/fault.js';
import { markedCharset } from '../types/files.js';
import { replaceEach } from '../types/long-text.js';

export const BAD_BYTES = faultOf('malformed:bytes');

/** Refuses what we do not read, by name. Only a short token is repeated, so that a header cannot fill the message. */
export function refuseUnsupported(what: 'media_type' | 'no_media_type' | 'charset' | 'encoding', name: string): never {
  const unsupported = /^[\w+./, -]{0,80}$/.test(name) ? name : '(unreadable)';
  throw new Refusal(faultOf(`malformed:${what}`, { unsupported }, 415));
}

/** Gives the text, or {@link BAD_BYTES}. */
export type Decode = (bytes: Uint8Array) => string | Fault;

let strictUtf8: TextDecoder | undefined;

/** Making a decoder takes longer than decoding a usual body. */
function decodeUtf8(bytes: Uint8Array): string | Fault {
  // Node's own way is quicker still, and puts U+FFFD for any bad byte.
  const text = (bytes as { utf8Slice?(): string }).utf8Slice?.();
  if (text !== undefined && !text.includes('\ufffd')) return text;
  try {
    return (strictUtf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(bytes);
  } catch {
    return BAD_BYTES;
  }
}

export const isUtf8 = (charset = 'utf-8'): boolean => charset === 'utf-8' || /^utf-?8$/i.test(charset);

export function decoderFor(charset: string): Decode {
  if (isUtf8(charset)) return decodeUtf8;
  let decoder: TextDecoder;
  const renew = (): TextDecoder => (decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true }));
  try {
    renew();
  } catch {
    refuseUnsupported('charset', charset);
  }
  return (bytes) => {
    try {
      // Unless it is streaming, Node 20 reads windows-1252 as ISO 8859-1, and so loses the euro sign.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      renew();
      return BAD_BYTES;
    }
  };
}

/** Decodes a whole text, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, charset = 'utf-8'): string | Fault {
  const marked = markedCharset(bytes);
  const text = decoderFor(marked ?? charset)(bytes);
  return marked && typeof text === 'string' ? text.slice(1) : text;
}

/** The bytes of a text that holds one in each character. */
export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function orRefuse(text: string | Fault): string {
  if (typeof text !== 'string') throw new Refusal(text);
  return text;
}

/** The name of the param in which a form says its charset. */
export const CHARSET_PARAM = '_charset_';

let lenient: TextDecoder | undefined;

/** Text in which ASCII can be found, whatever the charset. */
export const roughText = (bytes: Uint8Array): string => (lenient ??= new TextDecoder()).decode(bytes);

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
