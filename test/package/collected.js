// Run with --expose-gc. Prints what is still alive of classes that have been used in every way, and then dropped.
import 'reflect-metadata';
import { setTimeout } from 'node:timers/promises';
import { Constraint, createMapper, Filter, mapRequest, Param, partialOf, unionOf } from 'param-mapper';
import { formFields } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';

const interpreter = createMapper({ compile: false });

async function useAndDrop() {
  class Entity {}
  class Loader {
    load() {
      return new Entity();
    }
  }
  class Rule {
    name = 'rule';
    test() {
      return !!Entity;
    }
  }
  class Inner {}
  class Outer {}
  // As tsc emits it: with this, a class gets the tracer that Nest's mapped types copy.
  for (const { prototype } of [Inner, Outer]) Reflect.defineMetadata('design:type', String, prototype, 'x');
  Param({ handler: Loader })(Inner.prototype, 'x');
  Param({ type: [unionOf('kind', { one: Inner })] })(Outer.prototype, 'list');
  for (const decorate of [Param(), Filter((text) => Entity.name + text), Constraint(Rule)])
    decorate(Outer.prototype, 'x');
  const Partial = partialOf(Outer);
  for (const map of [mapRequest, interpreter.mapRequest])
    for (const type of [Outer, Partial]) await map(type, 'x=1&list[0][kind]=one&list[0][x]=1');
  formFields(Outer);
  toJsonSchema(Outer);
  return [Entity, Loader, Rule, Inner, Outer, Partial].map((type) => new WeakRef(type));
}

const references = await useAndDrop();
for (let round = 0; round < 10; round++) {
  await setTimeout(10);
  globalThis.gc();
}
console.log(JSON.stringify(references.flatMap((reference) => reference.deref()?.name ?? [])));
