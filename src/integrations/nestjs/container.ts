import { Scope, type Type } from '@nestjs/common';
import { type ContextId, ContextIdFactory, type ModuleRef } from '@nestjs/core';
import type { Container } from '../../plan/registry.js';
import type { Class } from '../../types/classes.js';

/** Thrown through the planner, which cannot wait, when it meets a class that has to be prepared first. */
export class Unprepared extends Error {
  readonly type: Class;

  constructor(type: Class) {
    super(type.name);
    this.type = type;
  }
}

/** What planning reads of a handler or a constraint, beside its methods. */
const DESCRIPTIVE = ['type', 'input', 'needs', 'fields', 'name', 'message', 'wholeList', 'details'];
const METHODS = ['load', 'loadMany', 'test'];

/** A plan outlives every request, so it gets a stand-in that holds nothing of one. */
function standInFor(instance: object): object {
  const members = instance as Record<string, unknown>;
  const described = DESCRIPTIVE.map((key) => [key, members[key]]);
  const present = METHODS.map((key) => [key, members[key] && ((): void => {})]);
  return Object.setPrototypeOf(Object.fromEntries([...described, ...present]), Object.getPrototypeOf(instance));
}

const contextIds = new WeakMap<object, ContextId>();

/** Supplies handler and constraint classes from one module's injector. */
export class NestContainer implements Container {
  /** None for a pipe that was made by hand. */
  readonly #moduleRef: ModuleRef | undefined;
  readonly #singletons = new Map<Class, object>();
  readonly #standIns = new Map<Class, object>();

  constructor(moduleRef: ModuleRef | undefined) {
    this.#moduleRef = moduleRef;
  }

  instanceOf(type: Class): object {
    const instance = this.#singletons.get(type) ?? this.#standIns.get(type);
    if (!instance) throw new Unprepared(type);
    return instance;
  }

  /** `supply` gives this request's instance. At start-up there is none, and a class that needs one may stay unprepared. */
  async prepare(type: Class, supply?: (type: Class) => unknown): Promise<boolean> {
    if (this.#isSingleton(type)) {
      const instance =
        this.#scopeOf(type) === undefined ? new (type as Type)() : this.#moduleRef!.get(type, { strict: false });
      if (!this.#singletons.has(type)) this.#singletons.set(type, instance);
      return true;
    }
    const instance = supply ? ((await supply(type)) as object) : bareInstance(type);
    if (instance) this.#standIns.set(type, standInFor(instance));
    return !!instance;
  }

  /** Gives one request's instances, each made once. */
  supplierFor(request: object): (type: Class) => unknown {
    let made: Map<Class, Promise<unknown>> | undefined;
    return (type) => {
      const singleton = this.#singletons.get(type);
      if (singleton) return singleton;
      if (!(made ??= new Map()).has(type)) made.set(type, this.#make(type as Type, this.#contextIdOf(request)));
      return made.get(type);
    };
  }

  #make(type: Type, contextId: ContextId): Promise<unknown> {
    const moduleRef = this.#moduleRef!;
    return this.#scopeOf(type) === undefined
      ? moduleRef.create(type, contextId)
      : moduleRef.resolve(type, contextId, { strict: false });
  }

  // Nest keeps an id on the request only where the controller itself is request-scoped.
  #contextIdOf(request: object): ContextId {
    if (!contextIds.has(request)) {
      const id = ContextIdFactory.getByRequest(request);
      if (id !== ContextIdFactory.getByRequest(request)) this.#moduleRef!.registerRequestByContextId(request, id);
      contextIds.set(request, id);
    }
    return contextIds.get(request)!;
  }

  /** `undefined` for a class that no module provides. */
  #scopeOf(type: Class): Scope | undefined {
    try {
      return this.#moduleRef?.introspect(type as Type).scope;
    } catch {
      return undefined;
    }
  }

  /** A class that no module provides is made for each request if it has dependencies, as those may be request-scoped. */
  #isSingleton(type: Class): boolean {
    if (!this.#moduleRef) return true;
    const hasDependencies = ['design:paramtypes', 'self:paramtypes', 'self:properties_metadata'].some(
      (key) => Reflect.getMetadata(key, type)?.length,
    );
    const declared = Reflect.getMetadata('scope:options', type)?.scope ?? Scope.DEFAULT;
    return (this.#scopeOf(type) ?? (hasDependencies ? Scope.REQUEST : declared)) === Scope.DEFAULT;
  }
}

/** An instance without its dependencies, which is enough to read its members, unless its constructor uses them. */
export function bareInstance(type: Class): object | undefined {
  try {
    return new (type as Type)();
  } catch {
    return undefined;
  }
}
