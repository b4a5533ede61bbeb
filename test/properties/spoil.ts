import fc from 'fast-check';

const ODD = [
  null,
  undefined,
  '',
  ' ',
  'a',
  ' a,b ',
  '1',
  '1,234',
  '9999999999',
  'on',
  '{"a":"1"}',
  '[{',
  '2027-02-30',
  1,
  1.5,
  NaN,
  9,
  true,
  [],
  [''],
  [null],
  ['1', '2'],
  [['1']],
  {},
  { 0: '1', 30: '' },
  { kind: 'one' },
  new Date(0),
  new File([], ''),
  new File(['a'], 'a'),
];
const ODD_NAMES = ['extra', 'A', 'a[]', 'a[0]', 'b.a', 'b[0][a]', 'c[][a]', 'a[', '__proto__', 'constructor', ''];

/** The data, with some values and names spoilt. */
export function spoilt(data) {
  const odd = fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...ODD) }, fc.jsonValue({ maxDepth: 2 }));
  let kept = fc.constant(data);
  if (Array.isArray(data)) kept = fc.tuple(...data.map(spoilt));
  else if (typeof data === 'object') {
    const entries = Object.entries(data).map(([key, value]) => fc.tuple(fc.constant(key), spoilt(value)));
    const added = fc.oneof(
      { weight: 4, arbitrary: fc.constant([]) },
      fc.tuple(fc.tuple(fc.constantFrom(...ODD_NAMES), odd)),
    );
    kept = fc.tuple(fc.tuple(...entries), added).map((parts) => Object.fromEntries(parts.flat()));
  }
  const asText = typeof data === 'object' ? [fc.constant(JSON.stringify(data))] : [];
  return fc.oneof({ weight: 6, arbitrary: kept }, odd, ...asText);
}

/** The data, with each object and list at that depth written as JSON text. */
export function withJsonTexts(data, depth) {
  if (typeof data !== 'object' || !data) return data;
  if (!depth) return JSON.stringify(data);
  const entries = Object.entries(data).map(([key, value]) => [key, withJsonTexts(value, depth - 1)]);
  return Array.isArray(data) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** The data as a form's names and texts. */
export function flatten(data, name = '', dots = false) {
  if (typeof data !== 'object' || data === null) return [[name, String(data ?? '')]];
  return Object.entries(data).flatMap(([key, value]) => {
    if (Array.isArray(data) && typeof value !== 'object' && dots) return flatten(value, name);
    return flatten(value, !name ? key : dots && !key.includes('.') ? `${name}.${key}` : `${name}[${key}]`, dots);
  });
}
