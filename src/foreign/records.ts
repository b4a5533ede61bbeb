import type { InstanceRules } from '../constraints/instance-rule.js';
import type { Transform } from '../filters/filter.js';
import { type Class, lineage } from '../types/classes.js';
import { addTransformations, joinTransforms, type Transformation } from './class-transformer.js';
import { ownValidations, type Validation } from './class-validator.js';
import { isConditional, validationRules } from './validation-rules.js';

/** What other libraries' decorators say about a property, in our own terms. */
export interface ForeignProperty {
  readonly name: string | undefined;
  /** Gives its type, or that of its items. */
  readonly type: (() => unknown) | undefined;
  readonly isList: boolean;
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
  /** Top to bottom. */
  readonly #validations = new Map<string, Validation[]>();
  readonly #transformations = new Map<string | undefined, Transformation>();

  constructor(type: Class) {
    this.#type = type;
  }

  /** Adds the decorators of the next class in the line, and gives the keys that it puts rules on, and those whose reading it changes. */
  add(level: Class): { ruled: string[]; read: (string | undefined)[] } {
    const read = addTransformations(level, this.#transformations);
    const validations = ownValidations(level);
    const keys = [...new Set(validations.map(({ propertyName }) => propertyName))];
    for (const key of keys) {
      const own = validations.filter(({ propertyName }) => propertyName === key).reverse();
      // As in class-validator, a subclass's decorators replace its parent's of the same sort.
      const inherited = this.#validations.get(key)?.filter(({ type }) => !own.some((it) => it.type === type));
      this.#validations.set(key, [...(inherited ?? []), ...own]);
    }
    return { ruled: keys, read };
  }

  /** Takes over what another class's decorators say about a property, as far as this one's say nothing. */
  adopt(key: string, other: ForeignRecords): void {
    if (!this.#validations.has(key)) this.#validations.set(key, other.#validations.get(key) ?? []);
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

  about(key: string): ForeignProperty {
    const said = this.#transformations.get(key);
    const validations = this.#validations.get(key) ?? [];
    return {
      name: said?.name,
      type: said?.type,
      isList: validations.some(({ each, name }) => each || name === 'isArray'),
      isSettable: isSettable(this.#type, key),
      isOptional: validations.some(isConditional),
      transform: said?.transforms && joinTransforms(said.transforms, key),
      problem: problemIn(said),
      rules: (isOptional, subject) => validationRules(validations, isOptional, subject),
    };
  }
}
