import { Scope, type Type } from '@nestjs/common';
import type { Supply } from '../../plan/rules.js';
import { type Container, type Resolve, resolved } from '../../planner/registry.js';
import type { Class } from '../../types/classes.js';
import { contextIdOf } from './context-id.js';
import type { NestModule } from './internals.js';
import { moduleRefOf, providerOf } from './providers.js';
import type { Call } from './transports.js';

/** Thrown through the planner, which cannot wait, when it meets a class that has to be prepared first. */
export class Unprepared extends Error {
  readonly type: Class;

  constructor(type: Class) {
    super(type.name);
    this.type = type;
  }
}

/** What planning reads of a handler or a constraint, beside its methods. The wording comes from each request's instance. */
const DESCRIPTIVE = ['type', 'input', 'needs', 'fields', 'wholeList', 'key', 'batchSize', 'toParam', 'status'];
const METHODS = ['load', 'loadMany', 'test', 'testMany'];

const doNothing = (): void => {};

/** A plan outlives every request, so it gets a stand-in that holds nothing of one. */
function standInFor(instance: object): object {
  const members = instance as Record<string, unknown>;
  const described = DESCRIPTIVE.map((key) => [key, members[key]]);
  const present = METHODS.map((key) => [key, members[key] && doNothing]);
  return Object.fromEntries([...described, ...present]);
}

/** A class that no module provides is made for each request if it has dependencies, as those may be request-scoped. */
function isSelfContained(type: Class): boolean {
  const keys = ['design:paramtypes', 'self:paramtypes', 'self:properties_metadata'];
  const scope = Reflect.getMetadata('scope:options', type)?.scope ?? Scope.DEFAULT;
  return scope === Scope.DEFAULT && !keys.some((key) => Reflect.getMetadata(key, type)?.length);
}

/** Supplies handler and constraint classes as one module's injector would. */
export class NestContainer implements Container {
  /** None for a pipe that was made by hand, and is called by hand. */
  readonly #module: NestModule | undefined;
  readonly #singletons = new WeakMap<Class, object>();
  readonly #standIns = new WeakMap<Class, object>();

  constructor(
    module: NestModule | undefined,
    private readonly resolve: Resolve,
    readonly complete?: Container['complete'],
  ) {
    this.#module = module;
  }

  instanceOf(type: Class): object {
    const instance = this.#singletons.get(type) ?? this.#standIns.get(type);
    if (!instance) throw new Unprepared(type);
    return instance;
  }

  /** `supply` gives this request's instance. At start-up there is none, and a class that needs one may stay unprepared. */
  async prepare(type: Class, supply?: Supply): Promise<boolean> {
    const singleton = this.#singletons.get(type) ?? resolved(type, this.resolve) ?? this.#findSingleton(type);
    if (singleton) return !!this.#singletons.set(type, singleton);
    const instance = supply ? ((await supply(type)) as object) : bareInstance(type);
    if (instance) this.#standIns.set(type, standInFor(instance));
    return !!instance;
  }

  /** Gives one request's instances, each made once. */
  supplierFor(call: Call): Supply {
    let made: Map<Class, Promise<unknown>> | undefined;
    return (type) => {
      const singleton = this.#singletons.get(type);
      if (singleton || !this.#module) return singleton;
      if (!(made ??= new Map()).has(type)) made.set(type, make(type as Type, this.#module, call));
      return made.get(type);
    };
  }

  #findSingleton(type: Class): object | undefined {
    const wrapper = this.#module && providerOf(this.#module, type)?.providers.get(type);
    if (wrapper)
      return wrapper.isDependencyTreeStatic() && !wrapper.isTransient ? (wrapper.instance as object) : undefined;
    return !this.#module || isSelfContained(type) ? new (type as Type)() : undefined;
  }
}

function make(type: Type, module: NestModule, call: Call): Promise<unknown> {
  const host = providerOf(module, type);
  const contextId = contextIdOf(call, module, !!host?.providers.get(type)?.isDependencyTreeDurable());
  if (host) return moduleRefOf(host).resolve(type, contextId, { strict: true });
  return moduleRefOf(module).create(type, contextId);
}

/** An instance without its dependencies, which is enough to read its members, unless its constructor uses them. */
export function bareInstance(type: Class): object | undefined {
  try {
    return new (type as Type)();
  } catch {
    return undefined;
  }
}
