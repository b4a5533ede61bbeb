import { isDecorated } from '../../../decorators/declarations.js';
import { mistake } from '../../../errors/definition-error.js';
import type { Plan } from '../../../plan/plan.js';
import { anyHoldsGuarded, paramsOf } from '../../../plan/properties.js';
import type { Settings } from '../../../plan/rules.js';
import { mergeDeclarations } from '../../../planner/inherit.js';
import type { Planner } from '../../../planner/planner.js';
import { nameOf, type Class } from '../../../types/classes.js';
import type { Hidden } from './hidden.js';
import { type Hints, nestedPropertiesOf, type NestedProperty } from './nesting.js';

const holders = new WeakMap<Hints, WeakMap<object, boolean>>();

/** Whether a class of ours may lie within this one. */
function holdsOurs(type: Class, hints: Hints): boolean {
  const reached = new Set([type]);
  for (const holder of reached) {
    for (const { classes, isOpen } of nestedPropertiesOf(holder, hints)) {
      if (isOpen || classes.some(isDecorated)) return true;
      for (const inner of classes) reached.add(inner);
    }
  }
  return false;
}

/** Whether a class is ours, or may have one of ours within it. */
export function concernsUs(type: unknown, hints: Hints): type is Class {
  if (typeof type !== 'function' || !type.prototype) return false;
  if (isDecorated(type)) return true;
  const known = holders.get(hints) ?? new WeakMap<object, boolean>();
  if (!known.has(type)) holders.set(hints, known.set(type, holdsOurs(type as Class, hints)));
  return !!known.get(type);
}

/** Whether a class leaves the properties without our decorators to a pipe. A class with none of them always does. */
export function isShared(type: Class, isGradual: boolean): boolean {
  return !isDecorated(type) || (mergeDeclarations(type, true).options.gradual ?? isGradual);
}

/** Our part in one class. */
export interface Share {
  /** For what we map of its own properties; none if it has none of our decorators. */
  readonly plan: Plan | undefined;
  /** It is all ours, and the pipe is kept out of it. */
  readonly isWhole: boolean;
  /** The pipe's properties that have classes of ours within them. */
  readonly nested: NestedProperty[];
  readonly hidden: Hidden;
  /** The first keys of our params. */
  readonly names: ReadonlySet<string>;
}

interface Situation {
  readonly isGradual: boolean;
  /** A `ValidationPipe` checks the argument. */
  readonly hasPipe: boolean;
  readonly hints: Hints;
}

/** How a class, and each class within it, is divided between us and the app's `ValidationPipe`. */
export class Division {
  readonly type: Class;
  readonly shares = new Map<unknown, Share>();
  readonly #planner: Planner;
  readonly #hasPipe: boolean;
  readonly #isGradual: boolean;
  readonly #hints: Hints;

  constructor(type: Class, planner: Planner, { isGradual, hasPipe, hints }: Situation) {
    this.#hints = hints;
    this.type = type;
    this.#planner = planner;
    this.#hasPipe = hasPipe;
    this.#isGradual = isGradual;
    this.#divide(type, isGradual);
  }

  /** For all that we map, in any of the classes. */
  get plans(): Plan[] {
    return [...this.shares.values()].flatMap(({ plan }) => plan ?? []);
  }

  /** Adds a class that only the data has named. */
  add(type: Class): void {
    const known = new Set(this.shares.keys());
    try {
      this.#divide(type, this.#isGradual);
    } catch (error) {
      for (const added of this.shares.keys()) if (!known.has(added)) this.shares.delete(added);
      throw error;
    }
  }

  #divide(type: Class, isOuterGradual: boolean): void {
    if (this.shares.has(type) || !concernsUs(type, this.#hints)) return;
    const hidden = { keys: new Set<string>(), nested: new Set<string>() };
    if (isDecorated(type) && !(this.#hasPipe && isShared(type, isOuterGradual))) {
      const [plan] = this.#planner.rootOf(type).plans;
      // Where the pipe cannot be kept out of its holder's property, it must at least find nothing to refuse.
      for (const key of [plan?.names ?? [], plan?.properties.map((it) => it.key) ?? []].flat()) hidden.keys.add(key);
      this.shares.set(type, { plan, isWhole: true, nested: [], hidden, names: new Set() });
      return;
    }
    const plan = isDecorated(type) ? this.#planner.sharedPlanOf(type) : undefined;
    const ours = plan?.properties.filter(({ external }) => !external) ?? [];
    const theirs = plan?.properties.filter(({ external }) => external).flatMap(({ key, name }) => [key, name]) ?? [];
    const names = new Set(
      ours
        .flatMap(paramsOf)
        .flatMap(({ keys }) => keys.slice(0, 1))
        .filter((name) => !theirs.includes(name)),
    );
    for (const key of [...names, ...ours.map((property) => property.key)]) hidden.keys.add(key);
    const share: Share = { plan, isWhole: false, nested: [], hidden, names };
    this.shares.set(type, share);

    for (const property of nestedPropertiesOf(type, this.#hints).filter(({ key }) => !hidden.keys.has(key))) {
      for (const inner of property.classes) this.#divide(inner, !!plan || isOuterGradual);
      const within = property.classes.flatMap((inner) => this.shares.get(inner) ?? []);
      if (within.length || property.isOpen) share.nested.push(property);
      // A discriminator may also name classes that are the pipe's, which it must go on checking.
      const isAllOurs = property.classes.every((inner) => inner === Object || this.shares.get(inner)?.isWhole);
      if (within.length && isAllOurs && !property.isOpen) hidden.nested.add(property.key);
    }
  }
}

/** What a pipe makes of a property is not compared with the current record, so a guarded value within it could be lost. */
export function refuseNestedGuards({ type, shares }: Division, { current }: Settings): void {
  const own = shares.get(type);
  if (!own?.nested.length || !(current ?? own.plan?.current)) return;
  const within = [...shares.values()].flatMap(({ nested }) => nested.flatMap(({ classes }) => classes));
  const guarded = within.find((inner) => {
    const plan = shares.get(inner)?.plan;
    return plan && anyHoldsGuarded([plan]);
  });
  if (!guarded) return;
  const problem = `holds ${nameOf(guarded)}, which has an @AllowIf, in a property that is left to ValidationPipe.`;
  mistake(nameOf(type), `${problem} To update a record, put @Param() on that property.`);
}
