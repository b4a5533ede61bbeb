import { Failure } from '../errors/outcome.js';

/**
 * How a form's names are nested, where it is not the usual way. `asSent` is for keys that are data: a dot within brackets
 * is part of its key, and `a[]=1` is a list. `aside` is a look that leaves the choice to a later reader. `flag` is for
 * a boolean: a name with no `=` is `true`.
 */
export type ReadAs = 'asSent' | 'aside' | 'flag' | undefined;

/** Params by name, in a form of our own rather than as a caller's object. */
export abstract class ParamGroup {
  /** What was sent under `key`: one value, an array of repeats, a group, or `undefined`. */
  abstract child(key: string, readAs?: ReadAs): unknown;
  abstract keys(): string[];
}

/** What a class is mapped from. */
export type Input = ParamGroup | Readonly<Record<string, unknown>>;

/** Dates, files, arrays and the like are objects too, but hold no params. */
export const isInput = (raw: unknown): raw is Input =>
  typeof raw === 'object' && Object.prototype.toString.call(raw) === '[object Object]' && !(raw instanceof Failure);

export const ownValue = (object: Readonly<Record<string, unknown>>, key: string): unknown =>
  Object.hasOwn(object, key) ? object[key] : undefined;

export const childOf = (input: Input, key: string, readAs?: ReadAs): unknown =>
  input instanceof ParamGroup ? input.child(key, readAs) : ownValue(input, key);

export const keysIn = (input: Input): string[] =>
  input instanceof ParamGroup ? input.keys() : Object.keys(input).filter((key) => input[key] !== undefined);

/** Several inputs as one. For each name, the first that has it wins. */
export class Layers extends ParamGroup {
  constructor(readonly layers: readonly Input[]) {
    super();
  }

  child(key: string, readAs?: ReadAs): unknown {
    return this.first((layer) => childOf(layer, key, readAs), key);
  }

  keys(): string[] {
    return [...new Set(this.layers.flatMap(keysIn))];
  }

  first<Name, Sent>(read: (input: Input, name: Name) => Sent, name: Name): Sent | undefined {
    for (const layer of this.layers) {
      const raw = read(layer, name);
      if (raw !== undefined) return raw;
    }
    return undefined;
  }
}

/** A body or a source that is an array. It has no params by name. */
export class ListInput extends Layers {
  constructor(readonly items: readonly unknown[]) {
    super([]);
  }
}

/** An object of exact JSON, in which a key such as `sort.by` is one name, and no path. */
export class JsonObject extends ParamGroup {
  constructor(private readonly data: Input) {
    super();
  }

  child(key: string): unknown {
    return childOf(this.data, key);
  }

  keys(): string[] {
    return keysIn(this.data);
  }
}

/** Whether an object has no params. It is quicker than listing them. */
export function hasNoParams(object: object): boolean {
  for (const key in object) if ((object as Record<string, unknown>)[key] !== undefined) return false;
  return true;
}

/** How input is spelt. It is known once the source is read, and passes down in the bits of a mode. */
export type Format = typeof FORM_FORMAT | typeof MULTIPART_FORMAT | typeof JSON_FORMAT | typeof DATA_FORMAT;

/** A form or a query. A list has many spellings there, and blanks are usual. */
export const FORM_FORMAT = 0;
export const JSON_FORMAT = 8;
/** A plain object of the app's. It may have come from a form, but `strict: 'json'` takes it for JSON. */
export const DATA_FORMAT = 512;
/** A form in parts. OpenAPI has a client send an object there as JSON text. */
export const MULTIPART_FORMAT = 1024;
export const JSON_OR_DATA = JSON_FORMAT | DATA_FORMAT;

/** Beside a format: the app's own code has rewritten it. What that code passed over is never unwrapped or parsed afterwards. */
export const MADE = 16;

export const inFormat = (mode: number, format: Format): number =>
  (mode & ~(JSON_OR_DATA | MULTIPART_FORMAT | MADE)) | format;
