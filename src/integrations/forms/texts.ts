import { isBlankText } from '../../types/text.js';

/** The texts that fill a form, by their params' names. */
export class FormTexts {
  readonly #texts = new Map<string, readonly string[]>();
  readonly #below = new Map<string, string[]>();

  get(name: string): readonly string[] | undefined {
    return this.#texts.get(name);
  }

  /** The names of the texts that lie below this one. They are filed once, since each row of a form asks. */
  namesBelow(name: string): readonly string[] {
    return this.#below.get(name) ?? [];
  }

  keysBelow(name: string): string[] {
    return this.namesBelow(name).map((it) => {
      const [, bracketed, dotted = ''] = /^(?:\[([^\]]*)\]|\.([^.[]*))/.exec(it.slice(name.length)) ?? [];
      return bracketed ?? dotted;
    });
  }

  /** Whether there is a text of this name, or below it. */
  has(name: string): boolean {
    return this.#texts.has(name) || this.#below.has(name);
  }

  isBlankBelow(name: string): boolean {
    return this.namesBelow(name).every((it) => this.get(it)?.every(isBlankText));
  }

  /** The numbers of a list's rows: those that were sent, or else one. Blank ones count among the `spare`. */
  rowsOf(name: string, spare: number | undefined): string[] {
    const sent = [...new Set(this.keysBelow(name))];
    if (spare === undefined) return sent.length ? sent : ['0'];
    const filled = sent.filter((row) => !this.isBlankBelow(`${name}[${row}]`));
    const next = filled.reduce((most, row) => Math.max(most, Number(row) + 1 || 0), 0);
    return [...filled, ...Array.from({ length: spare }, (_, at) => String(next + at))];
  }

  add(name: string, texts: readonly string[]): void {
    const known = this.#texts.get(name);
    this.#texts.set(name, known?.concat(texts) ?? texts);
    if (known) return;
    for (const { index } of name.matchAll(/\[[^\]]*\]|\./g)) {
      const names = this.#below.get(name.slice(0, index)) ?? [];
      this.#below.set(name.slice(0, index), names);
      names.push(name);
    }
  }
}
