import { ListFailure, type Move, Moved, ObjectFailure, Several } from '../engine/outcome.js';
import { Fault, labelFor, NoValue, REQUIRED } from '../errors/fault.js';
import type { Issue } from '../errors/issue.js';
import { leafOf, type Plan, type Property } from '../plan/plan.js';
import { type Input, keysIn } from '../sources/groups.js';
import { limitFault, type Limits } from '../sources/limits.js';
import type { Parts } from '../sources/parts.js';
import { type Messages, reword } from './messages.js';

/** What a report takes from the call's options. */
export interface Wording {
  readonly limits: Limits;
  readonly messages: readonly Messages[];
}

/** Where a failure is, in the instance and in the request. */
interface Spot {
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
}

const TOP: Spot = {
  path: [],
  param: '',
  label: undefined,
  base: '',
  prefix: undefined,
  property: undefined,
  owner: undefined,
};

const baseWithin = ({ prefix, param }: Spot): string => prefix ?? (param && `${param}.`);

function spotOf(property: Property, outer: Spot, owner: ObjectFailure | undefined): Spot {
  const base = baseWithin(outer);
  const path = outer.path.length ? [...outer.path, property.key] : [property.key];
  const label = property.label ?? (property.shape ? undefined : base + property.param.text);
  return { path, param: base ? base + property.name : property.name, label, base, prefix: undefined, property, owner };
}

const itemSpot = (list: Spot, position: number, label: string | number = position): Spot => ({
  ...list,
  path: [...list.path, position],
  param: `${list.param}[${label}]`,
});

/** Follows a Standard Schema's path, which has property names, to the request's own names. */
function follow(start: Spot, path: Issue['path'], firstPlan: Plan | undefined): Spot {
  let plan = firstPlan;
  return path.reduce((spot: Spot, key): Spot => {
    if (typeof key === 'number') return itemSpot(spot, key);
    const shape = spot.property?.shape && leafOf(spot.property.shape);
    const holder =
      plan ?? [shape, spot.property?.fieldSet].flatMap((part) => (part?.kind === 'object' ? part.plan : []))[0];
    const property = holder?.properties.find((it) => it.key === key);
    plan = undefined;
    return property ? spotOf(property, spot, undefined) : moveWithin(spot, key, [key]);
  }, start);
}

const moveWithin = (spot: Spot, name: string, path: Move['path'] = []): Spot => ({
  ...TOP,
  path: [...spot.path, ...path],
  param: baseWithin(spot) + name,
});

function moved(spot: Spot, { within, path, beside, part, prefix }: Move, plan: Plan | undefined): Spot {
  if (within !== undefined) return moveWithin(spot, within, path);
  if (path) return follow(spot, [...path], plan);
  const param = spot.base + beside;
  if (part === undefined) return { ...spot, param, label: spot.label ?? spot.param, prefix: spot.base + prefix };
  const label = spot.property?.label;
  return { ...spot, param, label: label && `${label} (${part})`, prefix: undefined };
}

/** Lays a failure out as issues, in declaration order, and finds the status that goes with them. */
export class Report {
  readonly issues: Issue[] = [];
  status = 400;
  readonly #wording: Wording;
  readonly #parts: Parts | undefined;
  /** Of the object in which a name was last missed, since listing them takes time. */
  #names: { readonly input: Input; readonly keys: readonly string[] } | undefined;

  constructor(failure: NoValue, wording: Wording, parts: Parts | undefined) {
    this.#wording = wording;
    this.#parts = parts;
    this.#walk(failure, TOP, undefined);
  }

  #walk(failure: unknown, spot: Spot, plan: Plan | undefined): void {
    if (this.#isFull()) return;
    if (failure instanceof Fault) this.#add(failure, spot);
    else if (failure instanceof ObjectFailure) this.#walkObject(failure, spot);
    else if (failure instanceof ListFailure) {
      failure.items.forEach((item, position) => {
        if (item instanceof NoValue) this.#walk(item, itemSpot(spot, position, failure.labels?.[position]), undefined);
      });
    } else if (failure instanceof Several) {
      for (const one of failure.failures) this.#walk(one, { ...spot, path: [...spot.path] }, plan);
    } else if (failure instanceof Moved) {
      this.#walk(failure.failure, moved(spot, failure.move, plan), undefined);
    }
  }

  #walkObject(failure: ObjectFailure, spot: Spot): void {
    const { plan, slots, own } = failure;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      if (typeof slot !== 'object' || !(slot instanceof NoValue)) continue;
      const inner = spotOf(plan.properties[index]!, spot, failure);
      if (slot instanceof Fault && !this.#isFull()) this.#add(slot, inner);
      else this.#walk(slot, inner, undefined);
    }
    if (own.length) this.#walk(new Several(own), spot, plan);
  }

  #isFull(): boolean {
    return this.issues.length > this.#wording.limits.issues;
  }

  #add(found: Fault, at: Spot): void {
    const { limits, messages } = this.#wording;
    const isOneTooMany = this.issues.length === limits.issues;
    const fault = isOneTooMany ? limitFault('issues', limits) : found;
    const spot = isOneTooMany ? TOP : at;
    const label = spot.label ?? labelFor(spot.param);
    const issue = fault.issue(spot === TOP ? [] : spot.path, spot.param, label);
    const other =
      fault === REQUIRED && spot.owner && this.#nearMiss(spot.owner.input, spot.param.slice(spot.base.length));
    if (other) issue.message += ` Names are case-sensitive, and the request has "${other}".`;
    if (messages.length) issue.message = reword(issue, fault, label, messages);
    this.issues.push(issue);
    if (this.status === 400) this.status = fault.code === 'not_found' && this.#isFromRoute(spot) ? 404 : fault.status;
  }

  /** A name in the request that differs from a missing one only in case. */
  #nearMiss(input: Input, name: string): string | undefined {
    if (this.#names?.input !== input) this.#names = { input, keys: keysIn(input) };
    const folded = name.toLowerCase();
    return this.#names.keys.find((key) => key.length === name.length && key !== name && key.toLowerCase() === folded);
  }

  #isFromRoute({ property, base }: Spot): boolean {
    const parts = this.#parts;
    if (!property || !parts?.route) return false;
    if (property.from) return property.from === 'route';
    return !base && parts.layers.includes(parts.route) && parts.read('route', property.param) !== undefined;
  }
}
