import { interpret } from '../engine/interpreter.js';
import { globalHandlers } from '../handlers/global-handlers.js';
import type { Engine } from '../plan/plan.js';
import { extension } from '../planner/extension.js';
import { refuseOuterNeeds } from '../planner/outer.js';
import { Planner } from '../planner/planner.js';
import { type Container, plainContainer, Registry } from '../planner/registry.js';
import { bestEngine, recompileWhenHot } from './engines.js';
import type { Program } from './execute.js';
import { expectedFor } from './expected.js';
import { callSettings, type CallSettings, type MapOptions, type MapperOptions, mapperSettings } from './options.js';

const listsByClass = new WeakMap<object, unknown[]>();
const listsByName = new Map<unknown, unknown[]>();

/** `[Line]` is a new array each time that it is written. This gives the same one for all of them. */
function interned(target: unknown): unknown {
  if (!Array.isArray(target) || target.length !== 1) return target;
  const item = interned(target[0]) as object;
  const lists = Object(item) === item ? listsByClass : listsByName;
  if (!lists.has(item)) lists.set(item, [item]);
  return lists.get(item);
}

/** What a mapper keeps: its settings, and a program for each class that it has met. */
export class Core {
  readonly settings: CallSettings;
  readonly #options: MapperOptions;
  readonly #container: Container;
  #planner: Planner | undefined;
  #programs = new WeakMap<object, Program>();
  #revision = -1;

  constructor(options: MapperOptions, container = plainContainer(options?.resolve)) {
    this.settings = mapperSettings(options);
    this.#options = { ...options };
    this.#container = container;
  }

  get planner(): Planner {
    extension.watch();
    if (!this.#planner || this.#revision !== globalHandlers.revision) {
      this.#revision = globalHandlers.revision;
      this.#planner = new Planner(new Registry(this.#options, this.#container));
      this.#programs = new WeakMap();
    }
    return this.#planner;
  }

  get engine(): Engine {
    return this.#options.compile === false ? interpret : bestEngine();
  }

  settingsFor(options: MapOptions | undefined): CallSettings {
    return options ? callSettings(this.settings, options) : this.settings;
  }

  programFor(target: object): Program {
    return this.#known(target) ?? this.#known(interned(target) as object) ?? this.#prepare(interned(target) as object);
  }

  /** For a class that is used once, for which generating code would not pay. */
  interpreted(target: object): Program {
    return this.#program(target, interpret);
  }

  #known(target: object): Program | undefined {
    return this.#revision === globalHandlers.revision ? this.#programs.get(target) : undefined;
  }

  #prepare(target: object): Program {
    const program = this.#program(target, this.engine);
    recompileWhenHot(program);
    this.#programs.set(target, program);
    return program;
  }

  #program(target: object, engine: Engine): Program {
    const root = this.planner.rootOf(target);
    if (!root.isList) refuseOuterNeeds(root.plans);
    return { root, engine, map: root.mapperFor(engine), ...expectedFor(root) };
  }
}
