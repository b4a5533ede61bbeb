/** A piece of generated JavaScript. Only {@link Writer.js} makes one. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

let functionsMade = 0;

/** Writes one function. It is the only way into generated code, and nothing that passes through it can become code. */
export class Writer {
  readonly #references = new Map<unknown, string>();

  /** Interpolates code as it is, a number or a quoted string as a literal, and anything else by reference. */
  readonly js = (strings: TemplateStringsArray, ...values: unknown[]): Code =>
    new Code(strings.reduce((text, next, index) => text + this.#write(values[index - 1]) + next));

  /** Joins pieces of code with an operator or a comma. */
  readonly join = (pieces: readonly Code[], separator: ', ' | ' && ' | ' || ' | ' else ' | '\n' = '\n'): Code =>
    new Code(pieces.map(({ text }) => text).join(separator));

  /** Evaluates an expression. */
  run<T>({ text }: Code): T {
    const constants = [...this.#references.values()].map((name, index) => `const ${name} = references[${index}];`);
    // V8 shares one optimised function among equal sources, and could then not treat the references as constants.
    const source = `'use strict'; // ${functionsMade++}\n${constants.join('')}\nreturn (${text});`;
    return new Function('references', source)([...this.#references.keys()]) as T;
  }

  #write(value: unknown): string {
    if (value instanceof Code) return value.text;
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'number') return String(value);
    if (!this.#references.has(value)) this.#references.set(value, `$${this.#references.size}`);
    return this.#references.get(value)!;
  }
}
