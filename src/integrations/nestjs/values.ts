import { jsonTextIn } from '../../engine/free-form.js';
import { hasHeaderItems } from '../../engine/pinned.js';
import { Refusal, REQUIRED } from '../../errors/fault.js';
import { settingsAtTop, type CallSettings } from '../../mapper/options.js';
import type { Plan } from '../../plan/plan.js';
import { paramsOf, someProperty } from '../../plan/properties.js';
import { parseJsonBody } from '../../sources/body.js';
import { headerItems } from '../../sources/headers.js';
import { childOf, DATA_FORMAT, FORM_FORMAT, isInput, JSON_FORMAT, type Format } from '../../sources/input.js';
import { budgetOf } from '../../sources/limits.js';
import { formatOfBody, refuseOtherThanJson } from '../../sources/media-type.js';
import type { ParamName } from '../../sources/names.js';
import { asData } from '../../sources/pairs.js';
import { type Claims, Excerpt, type Origin, type RequestView, ViewedRequest } from '../../sources/parts.js';
import { asRaw } from '../../sources/values.js';
import { NOT_NULL } from '../../types/exact.js';
import type { Argument } from './arguments.js';
import type { Place } from './bound-argument.js';
import { withoutDefaults } from './graphql/defaults.js';
import { changed, type HttpRequest, memberIn, partIn, viewOf, withoutBody } from './http.js';
import type { Call } from './transports.js';

// For an argument that is mapped from one value, rather than from the request as a whole.

/** What Nest would hand the argument's pipes. */
export async function valueFor(
  { argument, transport }: Place,
  call: Call,
  given: readonly unknown[],
  settings: CallSettings,
): Promise<unknown> {
  const { param, only, key, isWhole } = argument;
  const extracted = isWhole ? call.payload : param.extractValue(...given);
  if (transport.name === 'graphql') return withoutDefaults(await extracted, argument, call);
  if (!only || (extracted !== undefined && extracted !== null)) return extracted;
  const request = call.request as HttpRequest;
  if (key === undefined) return partIn(request, viewOf(request), only, settings);
  return memberIn(viewOf(request), only, key, settings);
}

/** One value's mapping. */
interface Reading extends Place {
  readonly call: Call;
  readonly root: { readonly plans: readonly Plan[]; readonly names: readonly string[]; readonly tag?: ParamName };
  readonly hasFiles: boolean;
  readonly settings: CallSettings;
  /** The names that the handler's other arguments read. */
  readonly claims?: Claims | undefined;
}

/** The headers, with those that the class declares under its own spelling, and its lists split. */
function asDeclared(headers: unknown, { plans, tag }: Reading['root']): unknown {
  if (!isInput(headers)) return headers;
  const header = (name: string): unknown => childOf(headers, name.toLowerCase());
  const declared = plans
    .flatMap(({ properties }) => properties)
    .flatMap((property) =>
      paramsOf(property).map(({ text }) => {
        const sent = header(text);
        return [text, typeof sent === 'string' && hasHeaderItems(property) ? headerItems(sent) : sent];
      }),
    );
  return { ...headers, ...(tag && { [tag.text]: header(tag.text) }), ...Object.fromEntries(declared) };
}

function dataOf(value: unknown, { argument: { key, source }, root }: Reading, settings: CallSettings): unknown {
  if (key === undefined) return asData(source === 'headers' ? asDeclared(value, root) : value);
  // A key of a form or a query may hold its object as JSON text.
  const json = !settings.strict && jsonTextIn(asRaw(value));
  return asData(json ? parseJsonBody(json, budgetOf({ limits: settings.limits, signal: undefined })) : value);
}

/** Leaves out of a message what only the handler's other arguments read. */
function withoutClaimed(message: unknown, { argument, root, claims }: Reading): unknown {
  const isWholeMessage = argument.key === undefined && (argument.isWhole || argument.source === 'message');
  if (!claims || !isWholeMessage || !isInput(message)) return message;
  const isOurs = (name: string): boolean => root.names.includes(name.replace(/[.[].*/, '')) || !claims('body', name);
  return Object.fromEntries(Object.entries(message).filter(([name]) => isOurs(name)));
}

/** Browsers, proxies and parsers put their own names among these, so none is refused as unknown. */
const OPEN_ENDED = ['headers', 'cookies', 'uploads', 'other'];

/** A pipe may have made anything of a body, so its value is plain data rather than JSON. */
function formatOf({ source }: Argument, request: RequestView): Format {
  const ofBody = source === 'body' && formatOfBody(request);
  if (source === 'custom' || ofBody === JSON_FORMAT) return DATA_FORMAT;
  return ofBody || FORM_FORMAT;
}

/** The source to map: the value, beside the parts of the request that properties are pinned to. */
export function sourceFor(value: unknown, reading: Reading): unknown {
  const { argument, transport, call, root } = reading;
  const settings = settingsAtTop(root.plans, reading.settings);
  const data = dataOf(value, reading, settings);
  if (transport.name !== 'http') return withoutClaimed(data, reading);
  const request = viewOf(call.request as HttpRequest);
  const isOfBody = argument.only === 'body';
  if (isOfBody && settings.isExact && request.hasBody()) refuseOtherThanJson(request, reading.hasFiles);
  const isMissing = value === undefined ? !argument.isOptional : value === null;
  if (isOfBody && settings.isExact && argument.key !== undefined && isMissing)
    throw new Refusal(value === null ? NOT_NULL : REQUIRED, argument.key);
  const excerpt = new Excerpt(data, formatOf(argument, request), isOfBody ? argument.key : undefined);
  const isOpenEnded = argument.key === undefined && OPEN_ENDED.includes(argument.source);
  const isPinnedTo = (origin?: Origin): boolean =>
    someProperty(root.plans, ({ intake: { from } }) => (origin ? from === origin : !!from));
  if (!isOpenEnded && !isPinnedTo()) return excerpt;
  const view = changed(isPinnedTo('body') ? request : withoutBody(request), {
    query: isPinnedTo('query') ? request.query : undefined,
  });
  return new ViewedRequest(view, argument.only, isOpenEnded ? () => true : undefined, excerpt);
}
