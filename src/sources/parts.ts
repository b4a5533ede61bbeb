import type { HeaderReader } from './body.js';
import { parseCookies } from './headers.js';
import { childOf, FORM_FORMAT, type Format, type Input, Layers } from './input.js';
import type { Budget } from './limits.js';
import type { ParamName } from './names.js';
import { asRaw, type Raw, readParam } from './values.js';

/** Whether something else reads this param, so that it is not unknown. */
export type Claims = (part: 'body' | 'query', name: string) => boolean;

/** Which parts are read. */
interface Choice extends Partial<Pick<ViewedRequest, 'only' | 'isClaimed'>> {
  /** The one part beside the route for the properties that are not pinned, under `strict: 'json'`. */
  readonly main?: 'body' | 'query' | undefined;
}

/** The params of a source that has parts: route beats body beats query, unless a property is pinned to one. */
export class Parts extends Layers {
  readonly isClaimed: Claims | undefined;
  readonly main: Choice['main'];
  #cookies: Input | undefined;

  constructor(
    readonly route: Input | undefined,
    readonly body: Input,
    readonly query: Input,
    /** That of the body. Every other part is text. */
    readonly format: Format,
    readonly header?: HeaderReader,
    { only, isClaimed, main }: Choice = {},
    /** The params of the properties that are not pinned, where those come from none of the three. */
    readonly value?: Input,
  ) {
    const read = value ?? (only && { route, body, query }[only]);
    const unpinned = main ? [route, { body, query }[main]] : [route, body, query];
    super((value || only ? [read] : unpinned).filter((part) => part !== undefined));
    this.isClaimed = isClaimed;
    this.main = only ? undefined : main;
  }

  formatOf(part: Input | undefined): Format {
    return part === this.body ? this.format : FORM_FORMAT;
  }

  has(origin: Origin): boolean {
    if (origin === 'header' || origin === 'cookie') return !!this.header;
    return !!this[origin];
  }

  read(origin: Origin, name: ParamName): Raw | undefined {
    if (origin === 'header') return asRaw(this.header?.(name.text.toLowerCase()));
    if (origin !== 'cookie') return readParam(this[origin] ?? NOTHING, name);
    this.#cookies ??= parseCookies(this.header?.('cookie') ?? '');
    return asRaw(childOf(this.#cookies, name.text));
  }

  /** The one part that has any params, which is quicker to read than all three; else all three. */
  narrowest(): Input {
    const filled = this.layers.filter((layer) => layer !== NOTHING);
    return (filled.length === 1 && filled[0]) || this;
  }
}

/** A part with no params. */
export const NOTHING: Input = Object.freeze({});

/** A value that a framework has taken out of a request. */
export class Excerpt {
  constructor(
    readonly data: unknown,
    readonly format: Format,
    /** The key of the body that it lay under. */
    readonly key?: string | undefined,
  ) {}
}

/** A request as a framework's integration has it read. */
export class ViewedRequest {
  constructor(
    readonly view: RequestView,
    /** The one part to read, apart from what properties are pinned to. */
    readonly only?: 'route' | 'body' | 'query' | undefined,
    readonly isClaimed?: Claims | undefined,
    /** What to read instead, such as one member of the body. It stands for the part that is `only` read, if one is. */
    readonly value?: Excerpt,
  ) {}
}

/** The parts of a request that a property can be pinned to. */
export const ORIGINS = ['route', 'query', 'body', 'header', 'cookie'] as const;
export type Origin = (typeof ORIGINS)[number];

/** Any framework's request, as far as we need it. */
export interface RequestView {
  readonly route: unknown;
  readonly method: string | undefined;
  /** The object that a body which has been read stays with. */
  readonly holder: object;
  /** The query string or, where the URL has none, whatever the framework holds. */
  readonly query: unknown;
  /** Gives a header by its lower-case name. */
  header(name: string): string | undefined;
  /** Whether it says that it has a body, which need not have been read. */
  hasBody(): boolean;
  /** The body's params; a promise of them if it is yet to be read. */
  body(budget: Budget): unknown;
}
