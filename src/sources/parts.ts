import type { HeaderReader } from './body.js';
import { childOf, type Input, Layers } from './groups.js';
import { parseCookies } from './headers.js';
import type { ParamName } from './names.js';
import type { Origin } from './request.js';
import { asRaw, type Raw, readParam } from './values.js';

/** The params of a source that has parts: route beats body beats query, unless a property is pinned to one. */
export class Parts extends Layers {
  readonly route: Input | undefined;
  readonly body: Input;
  readonly query: Input;
  readonly header: HeaderReader | undefined;
  #cookies: Input | undefined;

  /** With `only`, the other parts are read just for the properties that are pinned to them. */
  constructor(
    { route, body, query, header }: Pick<Parts, 'route' | 'body' | 'query' | 'header'>,
    only?: RequestPart['part'],
  ) {
    super((only ? [{ route, body, query }[only]] : [route, body, query]).filter((part) => part !== undefined));
    this.route = route;
    this.body = body;
    this.query = query;
    this.header = header;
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
    if (filled.length > 1) return this;
    return filled[0] ?? this;
  }
}

/** A part with no params. */
export const NOTHING: Input = Object.freeze({});

/** A request of which only one part is read, apart from what properties are pinned to. */
export class RequestPart {
  readonly request: object;
  readonly part: 'route' | 'body' | 'query';

  constructor(request: object, part: RequestPart['part']) {
    this.request = request;
    this.part = part;
  }
}
