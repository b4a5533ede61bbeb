// What a TypeScript type holds, in the terms of our `type` option.
import ts from 'typescript';
import type { ClassModel } from './classes.js';
import { Project } from './project.js';
import { isOptional, isVague, variantsOf } from './syntax.js';

export type ScalarName = 'String' | 'Number' | 'Boolean' | 'BigInt' | 'Date' | 'File';

export type Leaf =
  | { readonly kind: 'scalar'; readonly name: ScalarName }
  | { readonly kind: 'enum'; readonly members: readonly ts.LiteralType[] }
  | { readonly kind: 'class'; readonly model: ClassModel }
  | { readonly kind: 'classes'; readonly models: readonly ClassModel[] }
  | { readonly kind: 'json' }
  /** A type parameter. */
  | { readonly kind: 'generic' }
  /** No `type` gives it. */
  | { readonly kind: 'other' };

type Collection =
  | { readonly kind: 'list'; readonly item: Held }
  | { readonly kind: 'record'; readonly item: Held; readonly keys?: readonly string[] }
  | { readonly kind: 'map'; readonly item: Held; readonly key: Held };

/** `type` is what it was made from, with any `null` and `undefined`. */
export type Held = (Leaf | Collection) & { readonly type: ts.Type };

const JSON_DATA = { kind: 'json' } as const;
const OTHER = { kind: 'other' } as const;
export const NOTHING = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

const PRIMITIVES: [ScalarName, wide: ts.TypeFlags, any: ts.TypeFlags][] = [
  ['String', ts.TypeFlags.String, ts.TypeFlags.StringLike],
  ['Number', ts.TypeFlags.Number, ts.TypeFlags.NumberLike],
  ['BigInt', ts.TypeFlags.BigInt, ts.TypeFlags.BigIntLike],
];
const BUILT_IN_CLASSES = new Map<string, ScalarName>([
  ['Date', 'Date'],
  ['File', 'File'],
  ['Blob', 'File'],
]);

/** A type that holds itself has no end. */
const MOST_LEVELS = 8;

export const leafOf = (held: Held): Held & Leaf => ('item' in held ? leafOf(held.item) : held);

/** A brand, as in `string & { brand: 1 }`, is nothing at run time. */
const hasBase = (type: ts.Type, flags: ts.TypeFlags): boolean =>
  (type.isIntersection() ? type.types : [type]).some((it) => it.flags & flags);

/** Plain text or a plain number does not fit it. */
export const isBranded = ({ kind, type }: Held): boolean =>
  kind === 'scalar' && type.getNonNullableType().isIntersection();

/** Such as `JsonValue`. */
function isJsonUnion(variants: readonly ts.Type[], { checker }: Project): boolean {
  const hasPlain = [ts.TypeFlags.String, ts.TypeFlags.Number, ts.TypeFlags.BooleanLike].every((flags) =>
    variants.some((it) => it.flags & flags),
  );
  return (
    hasPlain && variants.some((it) => checker.isArrayLikeType(it)) && variants.some((it) => it.getStringIndexType())
  );
}

function plainLeaf(variants: readonly ts.Type[]): Leaf | undefined {
  if (variants.every((it) => it.isStringLiteral() || it.isNumberLiteral())) return { kind: 'enum', members: variants };
  const isBoolean = variants.length === 2 && variants.every((it) => it.flags & ts.TypeFlags.BooleanLike);
  if (isBoolean) return { kind: 'scalar', name: 'Boolean' };
  const [name] =
    PRIMITIVES.find(
      ([, wide, any]) => variants.some((it) => hasBase(it, wide)) && variants.every((it) => hasBase(it, any)),
    ) ?? [];
  return name && { kind: 'scalar', name };
}

function objectHeld(type: ts.Type, project: Project, inner: (type: ts.Type) => Held): Leaf | Collection {
  const { checker, classes } = project;
  if (type.flags & ts.TypeFlags.NonPrimitive) return { kind: 'record', item: inner(checker.getAnyType()) };
  if (!(type.flags & ts.TypeFlags.Object) || checker.isTupleType(type)) return OTHER;
  const declared = type.getSymbol()?.declarations?.[0];
  const builtIn = declared?.getSourceFile().isDeclarationFile ? type.symbol.name : '';
  const scalar = BUILT_IN_CLASSES.get(builtIn);
  if (scalar) return { kind: 'scalar', name: scalar };

  const [first, second] = 'target' in type ? checker.getTypeArguments(type as ts.TypeReference) : [];
  if (first && checker.isArrayType(type)) return { kind: 'list', item: inner(first) };
  if (first && second && /^(?:Readonly)?Map$/.test(builtIn))
    return { kind: 'map', key: inner(first), item: inner(second) };
  const unwrapped = type.aliasSymbol?.name === 'Readonly' ? type.aliasTypeArguments?.[0] : undefined;
  const model = classes.of(unwrapped ?? type);
  if (model) return { kind: 'class', model };

  const properties = type.getProperties();
  const free = type.getStringIndexType();
  if (free && !properties.length) return { kind: 'record', item: inner(free) };
  // `Partial<Record<'en' | 'de', string>>` has properties that no one has declared.
  const isKeyed = properties.every((it) => isOptional(it) && !it.declarations?.length);
  const [item, ...others] = new Set(properties.map((it) => checker.getTypeOfSymbol(it)));
  if (!isKeyed || !item || others.length) return OTHER;
  return { kind: 'record', item: inner(item), keys: properties.map(({ name }) => name) };
}

export function heldBy(type: ts.Type, project: Project, level = 0): Held {
  const variants = variantsOf(type).filter((it) => !(it.flags & NOTHING));
  const [only, ...others] = variants;
  if (isVague(type) || isJsonUnion(variants, project)) return { ...JSON_DATA, type };
  if (!only || level > MOST_LEVELS) return { ...OTHER, type };
  const plain = plainLeaf(variants);
  if (plain) return { ...plain, type };
  if (variants.some((it) => it.flags & ts.TypeFlags.InstantiableNonPrimitive)) return { kind: 'generic', type };
  if (!others.length) return { ...objectHeld(only, project, (it) => heldBy(it, project, level + 1)), type };
  const models = variants.flatMap((it) => project.classes.of(it) ?? []);
  return models.length === variants.length ? { kind: 'classes', models, type } : { ...OTHER, type };
}
