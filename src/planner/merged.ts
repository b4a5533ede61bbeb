import type { ConstraintSpec } from '../constraints/constraint.js';
import type { Group, PropertyDeclaration, Scoped } from '../decorators/declarations.js';
import type { DtoOptions } from '../decorators/options.js';
import type { FilterSpec } from '../filters/named.js';
import type { LastCheck, Plan, Shape } from '../plan/plan.js';
import type { Presence } from '../plan/traits.js';
import type { Filtering } from '../plan/rules.js';
import type { LeafRules } from '../shapes/scalar.js';
import type { Class } from '../types/classes.js';

/** What a class and its ancestors say about a property, through our decorators. */
export interface OwnProperty extends PropertyDeclaration {
  partial?: Presence['partial'];
  /** It was partial, until a subclass said `optional: false`. */
  isRequiredAgain?: boolean;
  /** One of our decorators is on it. */
  isOurs?: boolean;
  /** Its decorators say how it is read, but none is ours, and none is a rule. */
  isImplied?: boolean;
  /** The classes whose decorators have shaped it. */
  readonly origins: Set<Class>;
  /** In an intersection, the class that it came from, whose style of names and whose pin it keeps. */
  part?: { readonly type: Class } & Pick<DtoOptions, 'naming' | 'from'>;
}

/** What another library's rules on a property cannot tell by themselves. */
export interface RuleSetting {
  /** Our own `optional` is set. */
  readonly isOptional: boolean;
  /** No rule of ours is on it. */
  readonly isTheirs: boolean;
  /** Nothing but those rules tells its type. */
  readonly isUnstated: boolean;
}

/** What other libraries' decorators say about a property, in our own terms. */
export interface PropertyNotes {
  readonly name: string | undefined;
  /** Gives its type, or that of its items. */
  readonly type: (() => unknown) | undefined;
  /** What its rules say of its type, or of its items', if it has any rules. */
  readonly statedType: (() => unknown) | undefined;
  /** A rule says that it is a list. */
  readonly isList: boolean;
  /** A rule says that it is an object, of whatever class. */
  readonly isObject: boolean;
  /** A rule is for each of its items, if it has any. */
  readonly hasEach: boolean;
  readonly isOptional: boolean;
  /** Each of its rules has a condition of its own. */
  readonly isConditional: boolean;
  /** It is no getter or method. */
  readonly isSettable: boolean;
  /** Makes the shape that rewrites what was sent. That one applies the filters first. */
  readonly wrap:
    ((shape: Shape, filtering: Filtering | undefined, planLater: (type: Class) => Plan) => Shape) | undefined;
  /** For a rule that judges the text which a value was converted from. */
  readonly watch: LeafRules['watch'];
  /** Whether their rules pass this value, as far as can be known beforehand. None if it has no rules. */
  readonly takes: ((value: unknown) => boolean) | undefined;
  /** Refuses what they ask for that we do not do. */
  verify(subject: string): void;
  /** Their rules. */
  lastCheck(subject: string, setting: RuleSetting): LastCheck | undefined;
}

/** What is said through any library's decorators. */
export interface MergedProperty extends OwnProperty {
  readonly notes: PropertyNotes;
}

export interface MergedClass<Member = MergedProperty> {
  readonly properties: Map<string, Member>;
  filters: ClassRule<FilterSpec>[];
  constraints: ClassRule<ConstraintSpec>[];
  groups: Group[];
  options: DtoOptions;
  /** The mapper's style of names. */
  naming?: DtoOptions['naming'];
}

/** A class whose line of ancestors is still being walked. */
export type Merging = MergedClass<OwnProperty>;

/** A class's filter or constraint, with the properties that the class had where it was declared. */
export interface ClassRule<Spec> extends Scoped<Spec> {
  readonly keys: readonly string[];
  /** The class that declared it. */
  readonly origin: object;
  /** In an intersection, the keys of the classes that have the rule. It reaches no others. */
  readonly scope?: readonly string[] | undefined;
}

/** The names of the params that each property reads, by its key. */
export type ParamsByKey = ReadonlyMap<string, readonly string[]>;

/** Whether the rule is for the property `key` by that name: its `only` matches the key, and no param's name. */
export function matchesByKey({ only, keys }: ClassRule<unknown>, key: string, params: ParamsByKey): boolean {
  if (!only?.test(key)) return false;
  // A param that a subclass adds must not take the rule away from its parent's properties.
  const rivals = keys.includes(key) ? keys : [...params.keys()];
  return !rivals.some((rival) => params.get(rival)?.some((name) => only.test(name)));
}

export const inScopeOf = <Spec>(rules: readonly ClassRule<Spec>[], key: string): ClassRule<Spec>[] =>
  rules.filter(({ scope }) => scope?.includes(key) ?? true);

/** The lower-case words of a name in any style: `userID`, `user_id` and `user[id]` all give `user` and `id`. */
export const wordsOf = (name: string): string[] =>
  name
    .split(/[_.\-[\] ]|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());

const JOINERS = { snake_case: '_', 'kebab-case': '-' };

/** A property's name in one of the styles. */
export function spelt(key: string, naming: keyof typeof JOINERS): string {
  const leadingUnderscores = key.replace(/[^_][^]*/, '');
  return leadingUnderscores + wordsOf(key).join(JOINERS[naming]);
}

/** Whether it is the mapper's `naming` that spells the property's param. */
export function isNamedByMapper({ properties, options, naming }: MergedClass, key: string): boolean {
  const { param, notes, part } = properties.get(key) ?? {};
  return (
    !!naming && properties.has(key) && (param?.name ?? notes?.name ?? options.naming ?? part?.naming) === undefined
  );
}

/** The name of a property's own param. */
export function paramNameOf({ properties, options, naming: usual }: MergedClass, key: string): string {
  const { param, notes, part } = properties.get(key) ?? {};
  const naming = options.naming ?? part?.naming ?? usual;
  const stated = param?.name ?? notes?.name;
  return stated ?? (naming ? spelt(key, naming) : key);
}
