import { mergeDeclarations } from '../../../planner/inherit.js';
import { isInput } from '../../../sources/input.js';
import { type Class, valueIn } from '../../../types/classes.js';
import type { Argument } from '../arguments.js';
import type { Call } from '../transports.js';
import { isOfPartial } from './fields.js';
import { fieldsOf, type GraphQlField } from './records.js';

// GraphQL's PartialType copies each default into the schema, and GraphQL fills those in before a resolver is called. An
// update would then reset what it did not name. Only the query and its variables tell what was really sent.

interface Named {
  readonly name: { readonly value: string };
  readonly value: ValueNode;
}

interface ValueNode {
  readonly kind: string;
  readonly name?: { readonly value: string };
  readonly fields?: readonly Named[];
  readonly values?: readonly ValueNode[];
}

interface Info {
  readonly fieldNodes?: readonly { readonly arguments?: readonly Named[] }[];
  readonly operation?: {
    readonly variableDefinitions?: readonly { readonly variable: ValueNode; readonly defaultValue?: ValueNode }[];
  };
}

/** Stands for a variable that we cannot see as it was sent, as over a WebSocket. All that it holds counts as sent. */
const UNSEEN = Symbol('unseen');

/** A value as the query wrote it, as far as its objects and lists go. */
function written(node: ValueNode, info: Info, variables: unknown): unknown {
  const within = (inner: ValueNode): unknown => written(inner, info, variables);
  if (node.fields) return Object.fromEntries(node.fields.map(({ name, value }) => [name.value, within(value)]));
  if (node.values) return node.values.map(within);
  const name = node.kind === 'Variable' && node.name?.value;
  if (!name) return true;
  if (!isInput(variables)) return UNSEEN;
  if (Object.hasOwn(variables, name)) return valueIn(variables, name);
  const { defaultValue } = info.operation?.variableDefinitions?.find((it) => it.variable.name?.value === name) ?? {};
  return defaultValue && within(defaultValue);
}

/** The arguments as they were written: once for each operation of a batch, since any of those may be this one. */
function writtenArguments({ info = {}, request }: Call): unknown[] {
  const node = { kind: 'ObjectValue', fields: (info as Info).fieldNodes?.[0]?.arguments ?? [] };
  const operations: unknown[] = [Object(request).body].flat();
  return operations.map((it) => written(node, info, isInput(it) ? (valueIn(it, 'variables') ?? {}) : undefined));
}

const membersOf = (objects: readonly unknown[], name: string): unknown[] =>
  objects.map((it) => (it === UNSEEN ? it : valueIn(Object(it), name))).filter((it) => it !== undefined);

type Field = GraphQlField & { readonly isPartial: boolean };

const knownFields = new WeakMap<Class, [string, Field][]>();

function fieldsIn(type: Class): [string, Field][] {
  const known = knownFields.get(type);
  if (known) return known;
  const { properties } = mergeDeclarations(type, true);
  const fields = [...fieldsOf(type)].map(([key, field]): [string, Field] => {
    const property = properties.get(key);
    const isPartial = property?.isOurs ? !!property.partial : isOfPartial(field);
    return [key, { ...field, isPartial }];
  });
  knownFields.set(type, fields);
  return fields;
}

function hasPartial(type: Class): boolean {
  const reached = new Set([type]);
  for (const holder of reached) {
    for (const [, field] of fieldsIn(holder)) {
      if (field.isPartial) return true;
      if (typeof field.type === 'function') reached.add(field.type as Class);
    }
  }
  return false;
}

function onlySent(value: unknown, type: unknown, sent: readonly unknown[]): unknown {
  // One item may be sent in place of a list.
  const itemsAt = (index: number): unknown[] => sent.map((it) => (Array.isArray(it) ? it[index] : it));
  if (Array.isArray(value)) return value.map((item, index) => onlySent(item, type, itemsAt(index)));
  if (typeof type !== 'function' || !isInput(value) || !sent.length || !fieldsIn(type as Class).length) return value;
  const kept: Record<string, unknown> = { ...value };
  for (const [key, field] of fieldsIn(type as Class).filter(([it]) => Object.hasOwn(kept, it))) {
    const members = membersOf(sent, field.name);
    if (field.isPartial && !members.length) delete kept[key];
    else kept[key] = onlySent(kept[key], field.type, members);
  }
  return kept;
}

/** An argument's value, without the defaults that the schema has put in the place of a partial class's properties. */
export function withoutDefaults(value: unknown, { target, key, source, isWhole }: Argument, call: Call): unknown {
  const [type] = [target].flat(Infinity);
  if (typeof type !== 'function' || !(isWhole || source === 'message') || !hasPartial(type as Class)) return value;
  const sent = writtenArguments(call);
  return onlySent(value, type, key === undefined ? sent : membersOf(sent, key));
}
