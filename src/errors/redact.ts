const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Whether a message from another library repeats `value`, or any text or number within it. */
export function repeats(message: string, value: unknown, seen = new Set<unknown>()): boolean {
  if (value instanceof Date) return message.includes(value.toJSON()) || message.includes(String(value));
  if (typeof value === 'object' && value) {
    return !seen.has(value) && Object.values(value).some((inner) => repeats(message, inner, seen.add(value)));
  }
  const text = String(value ?? '').trim();
  if (text.length > message.length) return false;
  return [text, JSON.stringify(text).slice(1, -1)].some((form) => hasWord(message.toLowerCase(), form.toLowerCase()));
}

function hasWord(message: string, word: string): boolean {
  for (let at = word ? message.indexOf(word) : -1; at >= 0; at = message.indexOf(word, at + 1)) {
    // A few letters turn up within other words by chance; a longer text does not.
    if (word.length > 7 || !WORD_CHARACTER.test(message.charAt(at - 1) + message.charAt(at + word.length))) return true;
  }
  return false;
}
