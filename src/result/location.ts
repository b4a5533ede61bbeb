import { nameAsSent } from '../engine/aliases.js';
import type { ObjectFailure } from '../engine/objects.js';
import { Fault, type PathStep } from '../errors/fault.js';
import type { Issue } from '../errors/message.js';
import type { Moved } from '../errors/outcome.js';
import { isExactJson } from '../plan/mode.js';
import type { FieldSet, Plan, Property, Shape } from '../plan/plan.js';
import { isOuterKey, shapesOf, UP } from '../plan/properties.js';
import { keySuffix, paramName } from '../sources/names.js';
import type { Phrasebook } from './phrasebook.js';

/** Where a failure is, in the instance and in the request. */
export interface IssuePlace {
  readonly path: Issue['path'];
  readonly param: string;
  /** What messages call it, if not its param. */
  readonly label: string | undefined;
  /** What the params of the object that holds it begin with. */
  readonly base: string;
  /** What its own params begin with, if they are fields. */
  readonly prefix: string | undefined;
  readonly property: Property | undefined;
  readonly owner: ObjectFailure | undefined;
  /** Where that object is. */
  readonly holder: IssuePlace | undefined;
  /** The keys that lead to it in JSON. */
  readonly keys: readonly string[];
  /** The object of the request that it is a param of. That lies above a class which `@Fields` fill. */
  readonly within: Pick<IssuePlace, 'keys' | 'base'>;
  /** The outer property that decides which part of the request it lies in: the one at the top, or one that is pinned. */
  readonly anchor: IssuePlace | undefined;
  /** The object here, if that has failed as a whole. */
  readonly failed?: ObjectFailure | undefined;
}

const NO_HOLDER = { prefix: undefined, property: undefined, owner: undefined, holder: undefined };

export const TOP: IssuePlace = {
  path: [],
  param: '',
  label: undefined,
  base: '',
  ...NO_HOLDER,
  keys: [],
  within: { keys: [], base: '' },
  anchor: undefined,
};

export const baseWithin = ({ prefix, param }: IssuePlace): string => prefix ?? (param && `${param}.`);

const objectAt = (outer: IssuePlace): IssuePlace['within'] =>
  outer.prefix === undefined ? { keys: outer.keys, base: baseWithin(outer) } : outer.within;

const keysTo = (param: string, { keys, base }: IssuePlace['within']): string[] => [...keys, param.slice(base.length)];

export function atProperty(outer: IssuePlace, property: Property, book: Phrasebook, owner?: ObjectFailure): IssuePlace {
  const base = baseWithin(outer);
  const path = outer.path.length ? [...outer.path, property.key] : [property.key];
  const label = book.labelOf(property, base) ?? (property.shape ? undefined : base + property.param.text);
  const object = (owner ?? outer.failed)?.object;
  const name = nameAsSent(property, object);
  const isPath = property.param.keys.length > 1 && !!object && !isExactJson(object.mode);
  const param = base ? base + name : name;
  const within = objectAt(outer);
  const anchor = property.intake.from ? undefined : (outer.anchor ?? (outer.property && outer));
  return {
    path,
    param,
    label,
    base,
    prefix: undefined,
    property,
    owner,
    holder: outer,
    keys: isPath ? [...within.keys, ...paramName(param.slice(within.base.length)).keys] : keysTo(param, within),
    within,
    anchor,
  };
}

/** The place of a property of the object `at`, or of an outer one for a key such as `../currency`. */
export function atKey(at: IssuePlace, key: string, book: Phrasebook, plan: Plan | undefined): IssuePlace | undefined {
  if (isOuterKey(key)) return at.holder && atKey(at.holder, key.slice(UP.length), book, at.owner?.object.plan);
  const property = plan?.properties.find((it) => it.key === key);
  return property && atProperty(at, property, book);
}

export const atItem = (list: IssuePlace, position: number, label: string | number = position): IssuePlace => ({
  ...list,
  path: [...list.path, position],
  param: `${list.param}[${label}]`,
  keys: [...list.keys, String(label)],
});

function atParam(outer: IssuePlace, name: string, book: Phrasebook): IssuePlace {
  const param = baseWithin(outer) + name;
  const anchor = outer.anchor ?? (outer.property && outer);
  return {
    ...TOP,
    path: [...outer.path, name],
    param,
    label: book.labelOfParam(param, name),
    keys: keysTo(param, objectAt(outer)),
    anchor,
  };
}

/** The class whose property names are the keys of the value, if there is just one. */
const planOf = ({ plans }: Shape | FieldSet): Plan | undefined => (plans.length === 1 ? plans[0] : undefined);

/** Follows a path, which has property names, to the request's own names. */
export function follow(
  at: IssuePlace,
  [step, ...rest]: readonly PathStep[],
  book: Phrasebook,
  plan?: Plan,
): IssuePlace {
  if (!step) return at;
  const { key, label } = step;
  if (typeof key === 'number') return follow(atItem(at, key, label), rest, book, plan);
  if (key === UP && at.holder) return follow(at.holder, rest, book, at.owner?.object.plan);
  const holder = plan ?? (at.property && shapesOf(at.property).map(planOf).find(Boolean));
  const property = holder?.properties.find((it) => it.key === key);
  return follow(property ? atProperty(at, property, book) : atParam(at, key, book), rest, book);
}

/** `plan` is that of the object which has failed as a whole, if one has. */
export function moved(at: IssuePlace, { move, failure }: Moved, book: Phrasebook, plan?: Plan): IssuePlace {
  const code = failure instanceof Fault && failure.code;
  switch (move.to) {
    case 'param': {
      const named = atParam(at, move.name, book);
      // An unknown param is called what the sender called it.
      return code === 'unknown' ? { ...named, label: named.param ? undefined : '""' } : named;
    }
    case 'object':
      return { ...TOP, path: [...move.path], param: move.name, keys: move.name ? paramName(move.name).keys : [] };
    case 'entry': {
      const param = at.param + keySuffix(move.name);
      const label = at.label && `${at.label} (${move.name})`;
      const isAboutKey = move.isKey && code !== 'not_found';
      const path = [...at.path, move.name];
      return {
        ...at,
        path,
        param,
        keys: [...at.keys, move.name],
        label: isAboutKey ? book.word('word:key', label ?? param) : label,
      };
    }
    case 'path':
      return follow(
        at,
        move.path.map((key) => ({ key })),
        book,
        plan,
      );
    case 'changed':
      return at;
    case 'fields':
      return {
        ...at,
        param: at.base + move.name,
        keys: keysTo(at.base + move.name, at.within),
        label: at.label ?? at.param,
        prefix: at.base + move.prefix,
      };
    case 'field': {
      const param = at.base + move.name;
      const whole = at.property && book.labelOf(at.property, at.base);
      const label = book.labelOfParam(param, move.name) ?? (whole && `${whole} (${book.partName(move.part)})`);
      return { ...at, param, keys: keysTo(param, at.within), label, prefix: undefined };
    }
  }
}
