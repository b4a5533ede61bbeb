/** Whether text is empty or only white space. Most text is told by its first character. */
export function isBlankText(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 32) return (code < 32 || code > 126) && text.trim() === '';
  }
  return true;
}

/** Whether a param counts as absent. Browsers send a nameless, empty part for a file input that was left alone. */
export function isBlank(raw: unknown): boolean {
  if (typeof raw === 'string') return isBlankText(raw);
  return raw === null || raw === undefined || (raw instanceof Blob && !raw.size && !(raw as File).name);
}
