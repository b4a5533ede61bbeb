import type { InstanceRules } from '../constraints/instance-rule.js';
import type { Transform } from '../filters/filter.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import { addTransformations, joinTransforms, type Transformation } from './class-transformer.js';
import { ownValidations, type Validation } from './class-validator.js';
import { saysList, typeGivenBy, typeStatedBy } from './stated-types.js';
import { isConditional, validationRules } from './validation-rules.js';

/** What other libraries' decorators say about a property, in our own terms. */
export interface ForeignProperty {
  readonly name: string | undefined;
  /** Gives its type, or that of its items. */
  readonly type: (() => unknown) | undefined;
  /** What its rules say of its type, or of its items', if it has any rules. */
  readonly statedType: (() => unknown) | undefined;
  /** A rule says that it is a list. */
  readonly isList: boolean;
  /** A rule is for each of its items, if it has any. */
  readonly hasEach: boolean;
  readonly isOptional: boolean;
  /** It is no getter or method. */
  readonly isSettable: boolean;
  readonly transform: Transform | undefined;
  /** Ends the sentence "Class.key …", if they ask for what we do not do. */
  readonly problem: string | undefined;
  rules(isOptional: boolean, subject: string): InstanceRules | undefined;
}

/** Methods and getters take `@Expose` and `@Transform` for output, and cannot be set. */
function isSettable(type: Class, key: string): boolean {
  const descriptors = lineage(type).map((level) => Object.getOwnPropertyDescriptor(level.prototype, key));
  return descriptors.every((descriptor) => !descriptor || descriptor.set);
}

const problemIn = (said: Transformation | undefined): string | undefined =>
  said?.unsupported && `has class-transformer's ${said.unsupported}.`;

/** Gathers class-validator's and class-transformer's decorators on a class, from its eldest ancestor down. */
export class ForeignRecords {
  readonly #type: Class;
  /** The eldest class's first, and top to bottom. */
  readonly #validations = new Map<string, Validation[]>();
  /** Those of the last class that was written by hand. */
  #own: readonly Validation[] = [];
  readonly #transformations = new Map<string | undefined, Transformation>();

  constructor(type: Class) {
    this.#type = type;
  }

  /** Adds the decorators of the next class in the line, and gives the keys that it puts rules on, and those whose reading it changes. */
  add(level: Class, isDerived: boolean): { ruled: string[]; read: (string | undefined)[] } {
    const read = addTransformations(level, this.#transformations);
    const validations = ownValidations(level);
    const keys = [...new Set(validations.map(({ propertyName }) => propertyName))];
    for (const key of keys) {
      const own = validations.filter(({ propertyName }) => propertyName === key).reverse();
      this.#validations.set(key, [...(this.#validations.get(key) ?? []), ...own]);
    }
    if (!isDerived) this.#own = validations;
    return { ruled: keys, read };
  }

  /** Takes over what another class's decorators say about a property, as far as this one's say nothing. */
  adopt(key: string, other: ForeignRecords): void {
    if (!this.#validations.has(key)) this.#validations.set(key, other.#validationsOf(key));
    if (!this.#transformations.has(key)) this.#transformations.set(key, other.#transformations.get(key) ?? {});
  }

  /** Forgets the properties that a derived class leaves out. */
  keepOnly(keeps: (key: string) => boolean): void {
    for (const records of [this.#validations, this.#transformations])
      for (const key of records.keys()) if (key && !keeps(key)) records.delete(key);
  }

  /** As `problem` is for a property. */
  get classProblem(): string | undefined {
    return problemIn(this.#transformations.get(undefined));
  }

  /** The keys whose decorators say how they are read, whether or not they have rules. */
  get readKeys(): string[] {
    return [...this.#transformations].flatMap(([key, { type, name, transforms }]) => {
      const isRead = key && (type ?? name ?? transforms) && isSettable(this.#type, key);
      return isRead ? key : [];
    });
  }

  /** Forgets the rules of a property that no request may set, and says whether it is one. */
  dropIfExcluded(key: string): boolean {
    const said = this.#transformations.get(key);
    const isExcluded = said?.isExcluded || (this.#transformations.get(undefined)?.isExcluded && !said?.isExposed);
    if (isExcluded) this.#validations.delete(key);
    return !!isExcluded;
  }

  /** As in class-validator, a class's own decorators replace its ancestors' of the same sort, but theirs add up. */
  #validationsOf(key: string): Validation[] {
    const own = this.#own.filter(({ propertyName }) => propertyName === key);
    return (this.#validations.get(key) ?? []).filter(
      (it) => own.includes(it) || !own.some(({ type }) => type === it.type),
    );
  }

  about(key: string): ForeignProperty {
    const said = this.#transformations.get(key);
    const validations = this.#validationsOf(key);
    return {
      name: said?.name,
      type: said?.type && (() => typeGivenBy(said)),
      statedType: validations.length ? () => typeStatedBy(validations) : undefined,
      isList: validations.some((it) => saysList(it) && !it.each),
      hasEach: validations.some(({ each }) => each),
      isSettable: isSettable(this.#type, key),
      isOptional: validations.some((it) => isConditional(it) || it.name === 'isEmpty'),
      transform: said?.transforms && joinTransforms(said.transforms, key),
      problem: problemIn(said),
      rules: (isOptional, subject) => validationRules(validations, isOptional, subject, nameOf(this.#type)),
    };
  }
}
