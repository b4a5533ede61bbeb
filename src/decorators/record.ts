import { mistake } from '../errors/definition-error.js';
import { noteDecorated } from '../handlers/global-handlers.js';
import { type Class, nameOf } from '../types/classes.js';
import { type ClassDeclaration, declarationFor, emptyProperty, type PropertyDeclaration } from './declarations.js';
import { listener } from './listener.js';

interface Recorders {
  readonly property?: (declaration: PropertyDeclaration, subject: string) => void;
  readonly class?: (declaration: ClassDeclaration) => void;
}

/** Where a decorator stands, in the same terms for both kinds. */
interface Place {
  readonly holder: object;
  readonly kind: string;
  readonly key: unknown;
  readonly subject: string;
}

function legacyKind(target: object, key: unknown, third: unknown): string {
  if (typeof third === 'number') return 'parameter';
  if (key === undefined) return 'class';
  if (typeof target === 'function') return 'static';
  const { value, get, set } = Object(third) as PropertyDescriptor;
  if (value) return 'method';
  return get && !set ? 'getter' : 'field';
}

function legacyPlace(target: object, key: unknown, third: unknown): Place {
  const holder = typeof target === 'function' ? target : target?.constructor;
  if (typeof holder !== 'function') mistake('A decorator', 'must be applied to a class or to its prototype.');
  const member = key === undefined ? '' : `.${String(key)}`;
  return { holder, kind: legacyKind(target, key, third), key, subject: nameOf(holder) + member };
}

function standardPlace(context: DecoratorContext): Place {
  const subject = String(context.name);
  if (!context.metadata) mistake(subject, 'has no decorator metadata. Compile with TypeScript 5.2 or later.');
  const isHidden = context.kind !== 'class' && (context.static || context.private);
  return { holder: context.metadata, kind: isHidden ? 'static' : context.kind, key: context.name, subject };
}

function declarationOfKey({ properties }: ClassDeclaration, holder: Class, key: string): PropertyDeclaration {
  for (const earlier of listener.keysOf(holder)) if (!properties.has(earlier)) properties.set(earlier, undefined);
  const known = properties.get(key);
  if (known) return known;
  const declaration = emptyProperty();
  properties.set(key, declaration);
  listener.onProperty(holder, key);
  return declaration;
}

/** Makes a decorator that works as a legacy and as a standard one; the second argument tells which. */
export function decorator(name: string, record: Recorders): (target: unknown, key?: unknown, third?: unknown) => void {
  return (target, second, third) => {
    const { holder, kind, key, subject } =
      typeof second === 'object' && second
        ? standardPlace(second as DecoratorContext)
        : legacyPlace(target as object, second, third);
    const fix = "In a NestJS controller, import Param from '@nestjs/common', or use @Mapped().";
    if (kind === 'parameter') mistake(subject, `has param-mapper's @${name} on an argument. ${fix}`);
    const declaration = declarationFor(holder);
    noteDecorated(holder);
    if (kind === 'class' && record.class) {
      record.class(declaration);
      return listener.onClass(holder as Class);
    }
    if (!record.property) mistake(subject, `cannot take @${name}. Put it on the class.`);
    const isSettable = ['field', 'accessor', 'setter'].includes(kind) && typeof key === 'string' && key !== '__proto__';
    if (!isSettable) mistake(subject, `cannot take @${name}. Put it on a public instance property.`);
    record.property(declarationOfKey(declaration, holder as Class, key), subject);
  };
}
