import { ownDeclaration } from '../decorators/declarations.js';
import { mistake } from '../errors/definition-error.js';
import type { ClassReader } from '../planner/extension.js';
import { propertyOf } from '../planner/inherit.js';
import type { Merging, PropertyNotes } from '../planner/merged.js';
import { type Class, lineage, nameOf } from '../types/classes.js';
import { addTransformations, joinTransforms, type Transformation } from './class-transformer.js';
import { ownValidations, validatedKeys, type Validation } from './class-validator.js';
import { addCopies } from './copies.js';
import { judgingInstances, plansBy } from './made.js';
import { copiedProperties } from './nest.js';
import { surelyTake } from './own-meaning.js';
import {
  areAllConditional,
  isAboutText,
  isConditional,
  isNested,
  isStock,
  saysList,
  typeGivenBy,
  typeStatedBy,
} from './stated-types.js';
import { TransformShape } from './transform.js';
import { classConstraints, PropertyValidation, refuseUnsupportedRules } from './validation-rules.js';
import { noteText } from './validation.js';

/** Methods and getters take `@Expose` and `@Transform` for output, and cannot be set. */
function isSettable(type: Class, key: string): boolean {
  const descriptors = lineage(type).map((level) => Object.getOwnPropertyDescriptor(level.prototype, key));
  return descriptors.every((descriptor) => !descriptor || descriptor.set);
}

function refuseTransformation(said: Transformation | undefined, subject: string): void {
  if (said?.unsupported) mistake(subject, `has class-transformer's ${said.unsupported}.`);
}

function isAppsOwn(validation: Validation): boolean {
  if (isConditional(validation)) return validation.name !== 'isOptional';
  return !!validation.validateIf || !(isNested(validation) || isStock(validation));
}

const readers = new WeakMap<Merging, ForeignRecords>();

/** Gathers class-validator's and class-transformer's decorators on a class, and what Nest has copied into it. */
export class ForeignRecords implements ClassReader {
  /** The eldest class's first, and top to bottom. */
  readonly #validations = new Map<string, Validation[]>();
  /** Those of the last class that was written by hand. */
  #own: readonly Validation[] = [];
  readonly #transformations = new Map<string | undefined, Transformation>();
  /** class-transformer's decorators alone map no class. */
  #isDecorated = false;

  constructor(
    private readonly type: Class,
    private readonly merged: Merging,
    private readonly walk: (other: Class) => Merging,
    private readonly isShared: boolean,
  ) {
    readers.set(merged, this);
  }

  addLevel(level: Class, parts: readonly Merging[], addOurs: () => void): void {
    const { type, merged, isShared } = this;
    const { properties } = merged;
    const own = ownDeclaration(level);
    const copies = addCopies(merged, level, this.walk, nameOf(type));
    const read = addTransformations(level, this.#transformations);
    const ruled = this.#addValidations(level, !!own?.derivation);
    for (const part of [...parts, ...copies]) this.#adopt(part);
    // A property that an origin has left out may still have its parent's decorators, which Nest has copied.
    const dropped = copiedProperties(level).flatMap(({ key }) => (properties.has(key) ? [] : key));
    this.keepOnly((key) => !dropped.includes(key));
    addOurs();
    for (const key of ruled.filter((it) => !dropped.includes(it))) propertyOf(merged, key, level).isImplied = false;
    // A copy has its origin's rules on the whole class already.
    if (!isShared && !copies.length) this.#addClassRules(level);
    this.#isDecorated ||= !!own || copies.length > 0 || ruled.length > 0;

    if (this.#isDecorated && !isShared) refuseTransformation(this.#transformations.get(undefined), nameOf(level));
    for (const key of this.#readKeys()) if (read.includes(key) || !properties.has(key)) propertyOf(merged, key, level);
    for (const key of properties.keys()) if (this.#dropIfExcluded(key)) properties.delete(key);
    if (level === type && !this.#isDecorated) properties.clear();
  }

  keepOnly(keeps: (key: string) => boolean): void {
    for (const records of [this.#validations, this.#transformations])
      for (const key of records.keys()) if (key && !keeps(key)) records.delete(key);
  }

  /** Gives the keys that the class puts rules on. */
  #addValidations(level: Class, isDerived: boolean): string[] {
    const validations = ownValidations(level);
    const keys = [...new Set(validatedKeys(level))];
    for (const key of keys) {
      const own = validations.filter(({ propertyName }) => propertyName === key).reverse();
      this.#validations.set(key, [...(this.#validations.get(key) ?? []), ...own]);
    }
    if (!isDerived) this.#own = validations;
    return keys;
  }

  #addClassRules(origin: Class): void {
    const onClass = ownValidations(origin).filter(({ propertyName }) => !propertyName);
    const specs = onClass.reverse().flatMap((it) => classConstraints(it, nameOf(this.type)));
    this.merged.constraints.push(...specs.map((spec) => ({ spec, only: undefined, keys: [], origin })));
  }

  /** Takes over what is said about the properties that came from another class, as far as this one says nothing. */
  #adopt(part: Merging): void {
    const other = readers.get(part) as ForeignRecords;
    for (const [key, property] of part.properties) {
      if (this.merged.properties.get(key) !== property) continue;
      if (!this.#validations.has(key)) this.#validations.set(key, other.#validationsOf(key));
      if (!this.#transformations.has(key)) this.#transformations.set(key, other.#transformations.get(key) ?? {});
    }
  }

  /** The keys whose decorators say how they are read, whether or not they have rules. */
  #readKeys(): string[] {
    return [...this.#transformations].flatMap(([key, { type, name, transforms }]) => {
      const isRead = key && (type ?? name ?? transforms) && isSettable(this.type, key);
      return isRead ? key : [];
    });
  }

  /** Forgets the rules of a property that no request may set, and says whether it is one. */
  #dropIfExcluded(key: string): boolean {
    const said = this.#transformations.get(key);
    const isExcluded = said?.isExcluded || (this.#transformations.get(undefined)?.isExcluded && !said?.isExposed);
    if (isExcluded) this.#validations.delete(key);
    return !!isExcluded;
  }

  /** As in class-validator, a class's own decorators replace its ancestors' of the same sort, but theirs add up. */
  #validationsOf(key: string): Validation[] {
    const own = this.#own.filter(({ propertyName }) => propertyName === key);
    const all = this.#validations.get(key) ?? [];
    return all.filter((it) => own.includes(it) || !own.some(({ type }) => type === it.type));
  }

  about(key: string): PropertyNotes {
    const said = this.#transformations.get(key);
    const transform = said?.transforms && joinTransforms(said.transforms, key);
    const validations = this.#validationsOf(key);
    return {
      name: said?.name,
      type: said?.type && (() => typeGivenBy(said)),
      statedType: validations.length ? () => typeStatedBy(validations) : undefined,
      isList: validations.some((it) => saysList(it) && !it.each),
      isObject: validations.some(({ name }) => name === 'isObject' || name === 'isNotEmptyObject'),
      hasEach: validations.some(({ each }) => each),
      isSettable: isSettable(this.type, key),
      isOptional: validations.some((it) => isConditional(it) || it.name === 'isEmpty'),
      isConditional: areAllConditional(validations),
      wrap:
        transform &&
        ((shape, filters, later) => {
          const planOf = plansBy(later);
          const inner = validations.some(isNested) ? judgingInstances(shape, planOf) : shape;
          return new TransformShape(inner, filters, transform, planOf);
        }),
      watch: validations.some(isAboutText) ? noteText : undefined,
      takes: validations.length ? (value) => surelyTake(validations, value) : undefined,
      verify: (subject) => refuseTransformation(said, subject),
      lastCheck: (subject, setting) => {
        refuseUnsupportedRules(validations, subject);
        const validation = new PropertyValidation(validations, nameOf(this.type), setting);
        return validation.isEmpty
          ? undefined
          : Object.assign(validation.check, { mayReadInstance: validations.some(isAppsOwn) });
      },
    };
  }
}
