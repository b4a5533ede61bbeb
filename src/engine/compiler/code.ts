/** A piece of generated JavaScript. Only {@link Writer.js} makes one. */
export class Code {
  constructor(readonly text: string) {}
}

const NO_CODE = new Code('');

/** The code if the condition holds, and otherwise none. */
export const onlyIf = (condition: unknown, code: Code): Code => (condition ? code : NO_CODE);

type Factory = (references: unknown[]) => unknown;

/** More than an app has kinds of property; it bounds the memory of one that makes classes as it runs. */
const MAX_SHARED = 2000;
const shared = new Map<string, Factory>();
let factoriesMade = 0;

const sourceNumbers = new Map<string, number>();
const numbersByFunction = new WeakMap<object, number>();

/** The same for all functions with the same source. */
function sourceNumber(fn: object): number {
  let number = numbersByFunction.get(fn);
  if (number === undefined) {
    const source = String(fn);
    number = sourceNumbers.get(source) ?? sourceNumbers.size;
    sourceNumbers.set(source, number);
    numbersByFunction.set(fn, number);
  }
  return number;
}

/** Writes one function. It is the only way into generated code, and nothing that passes through it can become code. */
export class Writer {
  readonly #references = new Map<unknown, string>();

  /** Interpolates code as it is, a number or a quoted string as a literal, and anything else by reference. */
  readonly js = (strings: TemplateStringsArray, ...values: unknown[]): Code =>
    new Code(strings.reduce((text, next, index) => text + this.#write(values[index - 1]) + next));

  /** Joins pieces of code with an operator or a comma. */
  readonly join = (pieces: readonly Code[], separator: ', ' | ' && ' | ' || ' | ' else ' | '\n' = '\n'): Code =>
    new Code(pieces.map(({ text }) => text).join(separator));

  /** Makes a function that V8 optimises by itself, with its references as constants. */
  build<T>(code: Code): T {
    return this.#factory(code)([...this.#references.keys()]) as T;
  }

  /**
   * Makes a function that shares its optimised code with all others that read the same and call the same functions.
   * So a class that is new, or seldom used, runs on code that other classes have already made hot.
   */
  buildShared<T>(code: Code): T {
    const references = [...this.#references.keys()];
    const functions = references.filter((it) => typeof it === 'function');
    const key = `${code.text} ${functions.map(sourceNumber).join()}`;
    let factory = shared.get(key);
    if (!factory) {
      if (shared.size >= MAX_SHARED) shared.clear();
      shared.set(key, (factory = this.#factory(code)));
    }
    return factory(references) as T;
  }

  #factory({ text }: Code): Factory {
    const constants = [...this.#references.values()].map((name, index) => `const ${name} = references[${index}];`);
    // The count keeps V8 from taking equal sources for one function.
    const source = `'use strict'; // ${factoriesMade++}\n${constants.join('')}\nreturn (${text});`;
    return new Function('references', source) as Factory;
  }

  #write(value: unknown): string {
    if (value instanceof Code) return value.text;
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'number') return String(value);
    const name = this.#references.get(value) ?? `$${this.#references.size}`;
    this.#references.set(value, name);
    return name;
  }
}
