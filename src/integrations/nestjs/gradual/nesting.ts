import { addTransformations, type Transformation } from '../../../foreign/class-transformer.js';
import { validatedKeys } from '../../../foreign/class-validator.js';
import { type Class, lineage } from '../../../types/classes.js';

/** A property in which class-transformer makes instances of other classes. */
export interface NestedProperty {
  readonly key: string;
  /** Its name in the request. */
  readonly name: string;
  /** What it holds may not be shaped as what was sent. */
  readonly isTransformed: boolean;
  readonly isMap: boolean;
  readonly classes: readonly Class[];
  /** Its `@Type` looks at the data, so it may give other classes than these. */
  readonly isOpen: boolean;
  /** Which class an object is, before it is an instance. */
  classOf(data: object, holder: object): Class | undefined;
}

/** The types that another library's decorators give to a class's properties, or to their items, by key. */
export type Hints = (type: Class) => ReadonlyMap<string, unknown>;

function statedClass({ type }: Transformation, key: string, holder?: object): unknown {
  try {
    return (type as ((options: object) => unknown) | undefined)?.({ object: holder, newObject: holder, property: key });
  } catch {
    return undefined;
  }
}

/** The properties of a class that hold other classes, as far as its decorators and its metadata say. */
export function nestedPropertiesOf(type: Class, hints: Hints): NestedProperty[] {
  const hinted = hints(type);
  const transformations = new Map<string | undefined, Transformation>();
  for (const level of lineage(type)) addTransformations(level, transformations);
  const keys = new Set([...lineage(type).flatMap(validatedKeys), ...transformations.keys(), ...hinted.keys()]);
  return [...keys].flatMap((key): NestedProperty | [] => {
    const said = transformations.get(key) ?? {};
    if (!key || said.isExcluded) return [];
    const designType: unknown = Reflect.getMetadata('design:type', type.prototype, key);
    const isVague = designType === undefined || designType === Object || designType === Array;
    const stated = (statedClass(said, key) ?? (isVague ? hinted.get(key) : designType) ?? designType) as
      Class | undefined;
    const { property = '', subTypes = [] } = said.discriminator ?? {};
    const isOpen = !!said.type?.length && !said.discriminator;
    return {
      key,
      isOpen,
      name: said.name ?? key,
      isTransformed: !!said.transforms,
      isMap: designType === Map,
      classes: [stated, ...subTypes.map(({ value }) => value)].filter((it) => typeof it === 'function'),
      classOf(data, holder) {
        if (isOpen) return statedClass(said, key, holder) as Class | undefined;
        return subTypes.find(({ name }) => name === Reflect.get(data, property))?.value ?? stated;
      },
    };
  });
}
