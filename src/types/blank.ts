/** Whether text is empty or only white space. Most text is told by its first character. */
export function isBlankText(text: string): boolean {
  if (text.length === 0) return true;
  const first = text.charCodeAt(0);
  return (first < 33 || first > 126) && text.trim() === '';
}

/** Whether a param counts as absent. Browsers send a nameless, empty part for a file input that was left alone. */
export function isBlank(raw: unknown): boolean {
  if (typeof raw === 'string') return isBlankText(raw);
  return raw === null || raw === undefined || (raw instanceof Blob && !raw.size && !(raw as File).name);
}
