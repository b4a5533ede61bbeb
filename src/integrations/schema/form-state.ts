import type { Plan } from '../../plan/plan.js';
import { type FieldSet, type Instance, type Root, type Shape, visit } from '../../shapes/kinds.js';

// A form library hands over the state of its controls, not what a browser would send. For a control that was left alone,
// that is an empty `FileList`, `false` for a group of checkboxes, and `NaN` or an invalid `Date` for a converted input.

type Members = Record<string, unknown>;

/** How far the walk may go, and what it may take for blank. */
interface Walk {
  readonly depth: number;
  readonly strict: boolean;
}

const isPlain = (state: unknown): state is Members =>
  Object(state).constructor === Object && typeof state === 'object' && !!state;

const isFileList = (state: unknown): state is Iterable<File> => Object(state)[Symbol.toStringTag] === 'FileList';

const isUnset = (state: unknown): boolean => Number.isNaN(state instanceof Date ? state.getTime() : state);

const deeper = (walk: Walk): Walk => ({ ...walk, depth: walk.depth - 1 });

/** `false` stands for checkboxes that have values, unless it could be a value itself. */
const isUnticked = (state: unknown, { valueType }: Shape, { strict }: Walk): boolean =>
  state === false && !strict && valueType?.kind !== 'boolean';

function itemAsSent(state: unknown, item: Shape, walk: Walk): unknown {
  if (item.kind === 'scalar' && isUnticked(state, item, walk)) return '';
  return valueAsSent(state, item, deeper(walk));
}

function valueAsSent(state: unknown, shape: Shape | undefined, walk: Walk): unknown {
  if (isFileList(state)) return [...state].length ? [...state] : '';
  if (walk.depth < 0 || shape?.kind === 'json') return state;
  if (isUnset(state)) return '';
  if (!shape) return state;
  const nested = (instance: Instance): unknown => objectAsSent(state, instance, deeper(walk));
  return visit<Shape, unknown>(shape, {
    scalar: () => state,
    json: () => state,
    object: nested,
    union: nested,
    list({ item }) {
      if (isUnticked(state, item, walk)) return null;
      return Array.isArray(state) ? state.map((it) => itemAsSent(it, item, walk)) : state;
    },
    record({ item }) {
      if (!isPlain(state)) return state;
      return Object.fromEntries(Object.entries(state).map(([key, it]) => [key, itemAsSent(it, item, walk)]));
    },
  });
}

/** A copy in which what lies at the end of the `keys` is changed, if there is anything. */
function changedAt(state: unknown, [key, ...rest]: readonly string[], change: (value: unknown) => unknown): unknown {
  if (key === undefined) return change(state);
  if (!isPlain(state) || !Object.hasOwn(state, key)) return state;
  const value = changedAt(state[key], rest, change);
  return Object.is(value, state[key]) ? state : { ...state, [key]: value };
}

function shapeOfField(fieldSet: FieldSet, key: string): Shape | undefined {
  const none = (): undefined => undefined;
  return visit(fieldSet, {
    classFields: ({ plan }) => plan.properties.find(({ param }) => param.text === key)?.shape,
    dateFields: none,
    handlerFields: none,
  });
}

function paramsAsSent(state: unknown, { properties }: Plan, walk: Walk): unknown {
  let sent = state;
  for (const { param, shape, fieldSet, transform } of properties) {
    // A transform may make something of `false`.
    const own = transform ? { ...walk, strict: true } : walk;
    if (shape) sent = changedAt(sent, param.keys, (value) => valueAsSent(value, shape, own));
    for (const field of fieldSet?.fields ?? []) {
      const held = fieldSet && shapeOfField(fieldSet, field.key);
      sent = changedAt(sent, field.param.keys, (value) => valueAsSent(value, held, walk));
    }
  }
  return sent;
}

function objectAsSent(state: unknown, shape: Instance, walk: Walk): unknown {
  if (!isPlain(state)) return state;
  const plan = shape.choose(state);
  return 'properties' in plan ? paramsAsSent(state, plan, walk) : state;
}

/** A form's state as a browser would have sent it. Only what the class declares is looked at, and the state is not changed. */
export function asSent(state: unknown, root: Root, walk: Walk): unknown {
  const object = (shape: Instance): unknown => objectAsSent(state, shape, walk);
  return visit(root, {
    object,
    union: object,
    bodyList: ({ shape }) => (Array.isArray(state) ? valueAsSent(state, shape, walk) : state),
  });
}
