import type { ConstraintSpec } from '../constraints/constraint.js';
import type { Group, PropertyDeclaration } from '../decorators/declarations.js';
import type { DtoOptions } from '../decorators/options.js';
import type { FilterSpec } from '../filters/named.js';
import type { ForeignProperty, ForeignRecords } from '../foreign/records.js';
import type { Class } from '../types/classes.js';
import type { ClassRule } from './only.js';

/** What a class and its ancestors say about a property, through our decorators. */
export interface OwnProperty extends PropertyDeclaration {
  /** It need not be sent; if `deep`, nor need anything within it. */
  partial?: 'shallow' | 'deep' | undefined;
  /** One of our decorators is on it. */
  isOurs?: boolean;
  /** Its decorators say how it is read, but none is ours, and none is a rule. */
  isImplied?: boolean;
  /** The classes whose decorators have shaped it. */
  readonly origins: Set<Class>;
  /** In an intersection, the class that it came from, whose style of names it keeps. */
  part?: { readonly type: Class; readonly naming: DtoOptions['naming'] };
}

/** The same, through any library's decorators. */
export interface MergedProperty extends OwnProperty {
  readonly foreign: ForeignProperty;
}

export interface MergedClass<Property = MergedProperty> {
  readonly properties: Map<string, Property>;
  filters: ClassRule<FilterSpec>[];
  constraints: ClassRule<ConstraintSpec>[];
  groups: Group[];
  options: DtoOptions;
}

/** A class whose line of ancestors is still being walked. */
export interface Merging extends MergedClass<OwnProperty> {
  readonly foreign: ForeignRecords;
}
