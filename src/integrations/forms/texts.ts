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
