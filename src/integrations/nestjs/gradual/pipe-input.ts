import { ORIGIN_KEY, transformerTables } from '../../../foreign/class-transformer-storage.js';
import { isInput } from '../../../sources/input.js';
import { exceed, type Limits } from '../../../sources/limits.js';
import { isPath, paramName } from '../../../sources/names.js';
import type { Class } from '../../../types/classes.js';
import type { Division, Share } from './division.js';
import type { NestedProperty } from './nesting.js';

export type Members = Record<string, unknown>;

/** What to tell when the pipe makes an instance of a copy, by the copy's number. */
const listeners = new Map<number, (instance: object) => void>();
let copiesMade = 0;

function dropKey(this: Members): void {
  delete this[ORIGIN_KEY];
}

/** class-transformer calls this just before it sets the key, which must not stay on the instance. */
function noteOrigin({ newObject, object }: { newObject: object; object: Members }): unknown {
  listeners.get(object[ORIGIN_KEY] as number)?.(newObject);
  Object.defineProperty(newObject, ORIGIN_KEY, { set: dropKey, configurable: true });
  return Number;
}

function watchInstancesOf(type: Class): void {
  const table = transformerTables().type;
  const records = table.get(type) ?? new Map();
  if (records.has(ORIGIN_KEY)) return;
  table.set(type, records.set(ORIGIN_KEY, { target: type, propertyName: ORIGIN_KEY, typeFunction: noteOrigin }));
}

/**
 * What the pipe is given of one value. Each object that we have a share in is a copy, since class-transformer takes a
 * discriminator out of its input. It also keeps track of which instance the pipe makes of which object.
 */
export class PipeInput {
  readonly sent: unknown;
  readonly value: unknown;
  readonly #division: Division;
  readonly #limits: Limits;
  readonly #givesInstances: boolean;
  readonly #mayHoldFiles: boolean;
  readonly #marked: Members[] = [];
  #instances: Map<unknown, object> | undefined;
  #origins: Map<unknown, Members> | undefined;

  /** If the pipe `givesInstances`, they need no finding. */
  constructor(sent: unknown, division: Division, limits: Limits, givesInstances: boolean, mayHoldFiles: boolean) {
    this.#givesInstances = givesInstances;
    this.sent = sent;
    this.#mayHoldFiles = mayHoldFiles;
    this.#division = division;
    this.#limits = limits;
    try {
      this.value = this.#copy(sent, () => division.type, { depth: 0, isTransformed: false });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** What the pipe's rules have judged, though it may hand back a plain object. */
  instanceOf(sent: unknown): object | undefined {
    return this.#instances?.get(sent);
  }

  /** The members of an instance that a transform has passed on, but with those params as sent that the pipe has converted. */
  unconverted(made: unknown): unknown {
    const sent = this.#origins?.get(made);
    if (!sent) return made;
    const entries = Object.entries({ ...sent, ...(made as Members) });
    const isConverted = (name: string, value: unknown): boolean =>
      Object.hasOwn(sent, name) && typeof sent[name] !== typeof value;
    return Object.fromEntries(entries.map(([name, value]) => [name, isConverted(name, value) ? sent[name] : value]));
  }

  /** Once the pipe is done. */
  close(): void {
    for (const copy of this.#marked) {
      listeners.delete(copy[ORIGIN_KEY] as number);
      delete copy[ORIGIN_KEY];
    }
  }

  #copy(sent: unknown, classOf: (data: object) => Class | undefined, at: Position): unknown {
    if (at.depth > this.#limits.depth) exceed('depth', this.#limits);
    if (Array.isArray(sent)) return sent.map((item) => this.#copy(item, classOf, { ...at, depth: at.depth + 1 }));
    // As behind multer, the pipe's own properties get no files.
    if (sent instanceof Blob) return at.isOurs ? outlineOf(sent) : undefined;
    if (!isInput(sent)) return sent;
    const type = classOf(sent);
    if (type && !this.#division.shares.has(type)) this.#division.add(type);
    const share = this.#division.shares.get(type);
    const copy: Members = { ...sent };
    if (this.#mayHoldFiles) {
      const others = Object.keys(copy).filter((key) => !share?.nested.some(({ name }) => name === key));
      for (const key of others) {
        const isOurs = at.isOurs || share?.names.has(key);
        copy[key] = this.#copy(copy[key], () => undefined, { ...at, depth: at.depth + 1, isOurs });
      }
    }
    if (!type || !share) return copy;
    exposeOurs(copy, share);
    const readsSiblings = share.plan?.hasLateRules || share.plan?.hasLastChecks;
    if (at.isTransformed || (readsSiblings && !this.#givesInstances)) this.#mark(copy, sent as Members, type);
    for (const property of share.nested) {
      if (Object.hasOwn(copy, property.name)) copy[property.name] = this.#copyNested(sent as Members, property, at);
    }
    return copy;
  }

  #copyNested(holder: Members, { name, classOf, isMap, isTransformed }: NestedProperty, outer: Position): unknown {
    const at = { depth: outer.depth + 1, isTransformed: outer.isTransformed || isTransformed };
    const copy = (sent: unknown): unknown => this.#copy(sent, (data) => classOf(data, holder), at);
    const sent = holder[name];
    if (!isMap || !isInput(sent)) return copy(sent);
    return Object.fromEntries(Object.entries(sent).map(([key, member]) => [key, copy(member)]));
  }

  #mark(copy: Members, sent: Members, type: Class): void {
    watchInstancesOf(type);
    copy[ORIGIN_KEY] = ++copiesMade;
    this.#marked.push(copy);
    listeners.set(copiesMade, (instance) => {
      (this.#instances ??= new Map()).set(sent, instance);
      (this.#origins ??= new Map()).set(instance, sent);
    });
  }
}

/** class-transformer copies each object by calling its constructor with no arguments, at which a `File` throws. */
const outlineOf = ({ name, type, size }: Blob & { name?: string }): Members => ({ name, type, size });

interface Position {
  readonly depth: number;
  /** A `@Transform` will have its say on the value. */
  readonly isTransformed: boolean;
  /** It lies within one of our params. */
  readonly isOurs?: boolean | undefined;
}

/** Lets the pipe's rules find each of our params under its property's name, and leaves out flat names such as `owner[id]`, which it would take for strays. */
function exposeOurs(copy: Members, { plan, names }: Share): void {
  for (const { key, name, external } of plan?.properties ?? []) {
    if (external || name === key || names.has(key)) continue;
    if (Object.hasOwn(copy, name)) copy[key] = copy[name];
    else delete copy[key];
  }
  for (const name in copy) if (isPath(name) && names.has(paramName(name).keys[0] ?? '')) delete copy[name];
}
