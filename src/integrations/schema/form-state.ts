import type { FieldSet, Plan, Shape } from '../../plan/plan.js';
import { type Instance, type Root, visit } from '../../shapes/kinds.js';
import { isInput, ParamGroup } from '../../sources/input.js';

// A form library hands over the state of its controls, not what a browser would send. For a control that was left alone,
// that is an empty `FileList`, or `false` for checkboxes that have values. The same schema checks JSON on a server, so
// `false` is blank only where checkboxes could have given it.

/** How far the walk may go, and what it may take for blank. */
interface Walk {
  readonly depth: number;
  readonly strict: boolean;
}

const isMembers = (state: unknown): state is Record<string, unknown> =>
  isInput(state) && !(state instanceof ParamGroup);

const isFileList = (state: unknown): state is Iterable<File> => Object(state)[Symbol.toStringTag] === 'FileList';

const deeper = (walk: Walk): Walk => ({ ...walk, depth: walk.depth - 1 });

/** Whether this could be the state of checkboxes whose values are read as `item`. */
function areCheckboxes(states: readonly unknown[], item: Shape, { strict }: Walk): boolean {
  const takesText = item.kind === 'scalar' && !['boolean', 'file'].includes(item.valueType?.kind ?? 'text');
  return takesText && !strict && states.every((state) => state === false || typeof state === 'string');
}

function itemsAsSent(states: readonly unknown[], item: Shape, walk: Walk): unknown[] {
  if (areCheckboxes(states, item, walk)) return states.map((state) => state || '');
  return states.map((state) => valueAsSent(state, item, deeper(walk)));
}

function valueAsSent(state: unknown, shape: Shape | undefined, walk: Walk): unknown {
  if (isFileList(state)) return [...state].length ? [...state] : '';
  if (walk.depth < 0 || !shape) return state;
  const nested = (instance: Instance): unknown => objectAsSent(state, instance, deeper(walk));
  const blankIfUnticked = (item: Shape): unknown =>
    state === false && areCheckboxes([state], item, walk) ? null : state;
  return visit<Shape, unknown>(shape, {
    scalar: ({ valueType }) => (valueType?.values?.length === 1 ? blankIfUnticked(shape) : state),
    json: () => state,
    object: nested,
    union: nested,
    // A transform may make something of `false`.
    wrapper: ({ item }) => valueAsSent(state, item, { ...walk, strict: true }),
    list: ({ item }) => (Array.isArray(state) ? itemsAsSent(state, item, walk) : blankIfUnticked(item)),
    record({ item }) {
      if (!isMembers(state)) return state;
      const values = itemsAsSent(Object.values(state), item, walk);
      return Object.fromEntries(Object.keys(state).map((key, index) => [key, values[index]]));
    },
  });
}

/** A copy in which what lies at the end of the `keys` is changed, if there is anything. */
function changedAt(state: unknown, [key, ...rest]: readonly string[], change: (value: unknown) => unknown): unknown {
  if (key === undefined) return change(state);
  if (!isMembers(state) || !Object.hasOwn(state, key)) return state;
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
  for (const { param, shape, fieldSet } of properties) {
    if (shape) sent = changedAt(sent, param.keys, (value) => valueAsSent(value, shape, walk));
    for (const field of fieldSet?.fields ?? []) {
      const held = fieldSet && shapeOfField(fieldSet, field.key);
      sent = changedAt(sent, field.param.keys, (value) => valueAsSent(value, held, walk));
    }
  }
  return sent;
}

function objectAsSent(state: unknown, shape: Instance, walk: Walk): unknown {
  if (!isMembers(state)) return state;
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
