import { compile } from '../engine/compiler/compile.js';
import { canGenerateCode } from '../engine/compiler/permission.js';
import { interpret } from '../engine/interpreter.js';
import type { Engine } from '../engine/run.js';
import { globalHandlers } from '../handlers/global-handlers.js';
import { Planner } from '../planner/planner.js';
import { type Container, plainContainer, Registry } from '../plan/registry.js';
import type { Program } from './execute.js';
import { type CallSettings, callSettings, type MapOptions, type MapperOptions, mapperSettings } from './options.js';

/** What a mapper keeps: its settings, and a program for each class that it has met. */
export class Core {
  readonly settings: CallSettings;
  readonly #options: MapperOptions;
  readonly #container: Container;
  #planner: Planner | undefined;
  #programs = new WeakMap<object, Program>();
  #revision = -1;

  constructor(options: MapperOptions, container = plainContainer()) {
    this.settings = mapperSettings(options);
    this.#options = { ...options };
    this.#container = container;
  }

  get planner(): Planner {
    if (!this.#planner || this.#revision !== globalHandlers.revision) {
      this.#revision = globalHandlers.revision;
      this.#planner = new Planner(new Registry(this.#options, this.#container));
      this.#programs = new WeakMap();
    }
    return this.#planner;
  }

  settingsFor(options: MapOptions | undefined): CallSettings {
    return options ? callSettings(this.settings, options) : this.settings;
  }

  programFor(target: object): Program {
    return (this.#revision === globalHandlers.revision && this.#programs.get(target)) || this.#prepare(target);
  }

  /** For a class that is used once, for which generating code would not pay. */
  interpreted(target: object): Program {
    return this.#program(target, interpret);
  }

  #prepare(target: object): Program {
    const program = this.#program(target, this.#options.compile !== false && canGenerateCode() ? compile : interpret);
    this.#programs.set(target, program);
    return program;
  }

  #program(target: object, engine: Engine): Program {
    const root = this.planner.rootOf(target);
    return { root, engine, map: root.mapperFor(engine), names: root.names };
  }
}
