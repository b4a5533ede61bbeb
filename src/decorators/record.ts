import { mistake } from '../errors/definition-error.js';
import { globalHandlers } from '../handlers/global-handlers.js';
import { type Class, nameOf } from '../types/classes.js';
import { type ClassDeclaration, declarationFor, emptyProperty, type PropertyDeclaration } from './declarations.js';
import { validatedKeys } from '../foreign/class-validator.js';
import { leaveTracer, traceAll } from '../foreign/nest.js';

interface Recorders {
  readonly property?: (declaration: PropertyDeclaration, subject: string) => void;
  readonly class?: (declaration: ClassDeclaration) => void;
}

/** Where a decorator stands, in the same terms for both kinds. */
interface Target {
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

function legacyTarget(target: object, key: unknown, third: unknown): Target {
  const holder = typeof target === 'function' ? target : target.constructor;
  const member = key === undefined ? '' : `.${String(key)}`;
  return { holder, kind: legacyKind(target, key, third), key, subject: nameOf(holder) + member };
}

function standardTarget(context: DecoratorContext): Target {
  const subject = String(context.name);
  if (!context.metadata) mistake(subject, 'has no decorator metadata. Compile with TypeScript 5.2 or later.');
  const isHidden = context.kind !== 'class' && (context.static || context.private);
  return { holder: context.metadata, kind: isHidden ? 'static' : context.kind, key: context.name, subject };
}

function declarationOfKey({ properties }: ClassDeclaration, holder: Class, key: string): PropertyDeclaration {
  for (const earlier of validatedKeys(holder)) if (!properties.has(earlier)) properties.set(earlier, undefined);
  const known = properties.get(key);
  if (known) return known;
  const declaration = emptyProperty();
  properties.set(key, declaration);
  leaveTracer(holder, key);
  return declaration;
}

/** Makes a decorator that works as a legacy and as a standard one; the second argument tells which. */
export function decorator(name: string, record: Recorders): (target: unknown, key?: unknown, third?: unknown) => void {
  return (target, second, third) => {
    const { holder, kind, key, subject } =
      typeof second === 'object' && second
        ? standardTarget(second as DecoratorContext)
        : legacyTarget(target as object, second, third);
    if (kind === 'parameter') {
      mistake(
        subject,
        `has param-mapper's @${name} on an argument. In a NestJS controller, import Param from '@nestjs/common', or use @Mapped().`,
      );
    }
    const declaration = declarationFor(holder);
    if (declaration.isInUse) globalHandlers.revision++;
    if (kind === 'class' && record.class) {
      record.class(declaration);
      return traceAll(holder as Class);
    }
    if (!record.property) mistake(subject, `cannot take @${name}. Put it on the class.`);
    const isSettable = ['field', 'accessor', 'setter'].includes(kind) && typeof key === 'string' && key !== '__proto__';
    if (!isSettable) mistake(subject, `cannot take @${name}. Put it on a public instance property.`);
    record.property(declarationOfKey(declaration, holder as Class, key), subject);
  };
}
