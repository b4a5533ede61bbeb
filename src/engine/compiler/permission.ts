let isAllowed: boolean | undefined;

/** A Content Security Policy, a flag or an edge runtime may bar it. Asked once, as a browser reports each refusal. */
export function canGenerateCode(): boolean {
  try {
    return (isAllowed ??= !!new Function(''));
  } catch {
    return (isAllowed = false);
  }
}
