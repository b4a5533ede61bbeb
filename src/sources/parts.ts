import type { HeaderReader } from './body.js';
import { childOf, type Input, Layers } from './groups.js';
import { parseCookies } from './headers.js';
import { isJsonType } from './json-part.js';
import type { ParamName } from './names.js';
import type { Origin, RequestView } from './request.js';
import { asRaw, type Raw, readParam } from './values.js';

/** Whether something else reads this param, so that it is not unknown. */
export type Claims = (part: 'body' | 'query', name: string) => boolean;

/** The params of a source that has parts: route beats body beats query, unless a property is pinned to one. */
export class Parts extends Layers {
  readonly route: Input | undefined;
  readonly body: Input;
  readonly query: Input;
  readonly header: HeaderReader | undefined;
  readonly isClaimed: Claims | undefined;
  readonly #data: unknown;
  #cookies: Input | undefined;

  /** With `only`, the other parts are read just for the properties that are pinned to them. */
  constructor(
    { route, body, query, header }: Pick<Parts, 'route' | 'body' | 'query' | 'header'>,
    viewed?: ViewedRequest,
    data?: unknown,
  ) {
    const only = viewed?.only;
    super((only ? [{ route, body, query }[only]] : [route, body, query]).filter((part) => part !== undefined));
    this.route = route;
    this.body = body;
    this.query = query;
    this.header = header;
    this.isClaimed = viewed?.isClaimed;
    this.#data = data;
  }

  /** The parsed body, if it came as JSON. */
  get json(): unknown {
    return isJsonType(this.header?.('content-type') ?? '') ? this.#data : undefined;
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

/** A request as a framework's integration has it read. */
export class ViewedRequest {
  readonly view: RequestView;
  /** The one part to read, apart from what properties are pinned to. */
  readonly only: 'route' | 'body' | 'query' | undefined;
  readonly isClaimed: Claims | undefined;

  constructor(view: RequestView, only?: ViewedRequest['only'], isClaimed?: Claims) {
    this.view = view;
    this.only = only;
    this.isClaimed = isClaimed;
  }
}
