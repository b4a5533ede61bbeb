/** No browser sends more, and a longer header is not worth sorting. */
const MAX_HEADER_LENGTH = 1024;

/** The language tags of an Accept-Language header, in lower case and the most wanted first. `q=0` rules one out. */
function rangesIn(header: string): { wanted: string[]; refused: string[] } {
  const ranges = header
    .slice(0, MAX_HEADER_LENGTH)
    .toLowerCase()
    .split(',')
    .map((range) => {
      const [tag = '', weight = ''] = range.split(/;\s*q\s*=/);
      return { tag: tag.trim().replaceAll('_', '-'), weight: parseFloat(weight || '1') };
    });
  const wanted = ranges.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  const refused = ranges.filter(({ weight }) => weight === 0);
  return { wanted: wanted.map(({ tag }) => tag), refused: refused.map(({ tag }) => tag) };
}

/** `de-ch-1996`, then `de-ch`, then `de`. */
const shortenings = (tag: string): string[] =>
  tag
    .split('-')
    .map((_, count, subtags) => subtags.slice(0, count + 1).join('-'))
    .reverse();

/** The script that a language is most likely written in, which tells `zh-TW` from `zh-CN`. */
function scriptOf(tag: string): string | undefined {
  try {
    return new Intl.Locale(tag).maximize().script;
  } catch {
    return undefined;
  }
}

/** The tag among those `offered` that suits the header best. Failing the same language and region, any region will do, best in the same script. */
export function chooseLanguage(header: string, offered: readonly string[]): string | undefined {
  const { wanted, refused } = rangesIn(header);
  const allowed = offered.filter((tag) => !refused.includes(tag.toLowerCase()));
  for (const range of wanted) {
    const tags = shortenings(range);
    const [exact] = tags.flatMap((tag) => allowed.filter((it) => it.toLowerCase() === tag));
    const related = allowed.filter((it) => it.toLowerCase().startsWith(`${tags.at(-1)}-`));
    const found = exact ?? related.find((it) => scriptOf(it) === scriptOf(range)) ?? related[0];
    if (found !== undefined) return found;
  }
  return undefined;
}
