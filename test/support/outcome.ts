import { checkRequest, Constraint, Param } from 'param-mapper';

/** The instance's own defined properties, or its issues as `param:code`. */
export async function outcome(Dto, source, options?, check = checkRequest) {
  const result = await check(Dto, source, options);
  return result.ok ? { ...result.value } : result.issues.map(({ param, code }) => `${param}:${code}`);
}

/** A class with the one property `x`. */
export function holding(type, options = {}, ...constraints) {
  class Holder {
    @Param({ type, ...options }) x;
  }
  if (constraints.length) Constraint(...constraints)(Holder.prototype, 'x');
  return Holder;
}

/** What one param converts to, or `!` and the code of its issue. */
export async function read(type, sent, options?, paramOptions?) {
  const result = await checkRequest(holding(type, paramOptions), { x: sent }, options);
  return result.ok ? result.value.x : `!${result.issues.map(({ code }) => code)}`;
}

export const FORM = 'application/x-www-form-urlencoded';

export const post = (body, type?, headers = {}) =>
  new Request('http://localhost/', {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { ...(type && { 'content-type': type }), ...headers },
  });

/** Each part is the rest of its headers, from its name on, and its content. */
export const multipart = (...parts) =>
  post(
    Buffer.concat(
      [
        ...parts.flatMap(([head, content]) => [
          `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\n`,
          content,
          '\r\n',
        ]),
        '--b--',
      ].map((it) => Buffer.from(it)),
    ),
    'multipart/form-data; boundary=b',
  );

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

/** A request with a JSON body, unless that is `undefined`. */
export const sending = (body, query = '', method = 'POST') =>
  new Request(`http://localhost/${query}`, {
    method,
    ...(body !== undefined && { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }),
  });
