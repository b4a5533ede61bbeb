import { andThen, type MaybePromise } from '../../errors/promises.js';
import { Core } from '../../mapper/core.js';
import { execute, type Program, receiving, refused } from '../../mapper/execute.js';
import { type CallSettings, callSettings, withOptions } from '../../mapper/options.js';
import type { Supply } from '../../plan/rules.js';
import { toProblem } from '../../result/problem.js';
import { PROVENANCE, type MapResult } from '../../result/result.js';
import { type FilePlace, Reception } from '../../sources/multipart/store.js';
import { NestContainer, Unprepared } from './container.js';
import { addFields } from './graphql/fields.js';
import type { NestModule } from './internals.js';
import { type MappedOptions, mapperOptionsOf, OPTIONS, type ParamMapperOptions } from './options.js';
import { hostOf } from './providers.js';
import type { Call, Protocol } from './transports.js';

/** Stands for a source that needs no mapping. */
export class Unmapped {
  readonly ok = true;
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** What to map, once all that it needs is at hand. */
export interface Task {
  program(core: Core): Program;
  /** Where files may be sent, if not just where the program has them. */
  files?(core: Core): readonly FilePlace[];
  /** It may throw a refusal. */
  source(program: Program, settings: CallSettings): unknown;
}

export const optionsIn = (module: NestModule): ParamMapperOptions =>
  (hostOf(module, OPTIONS)?.providers.get(OPTIONS)?.instance as ParamMapperOptions | undefined) ?? {};

/** By module, and then by the options. GraphQL has its own, since a class's `@Field`s count only there. */
type Mappers = WeakMap<NestModule, WeakMap<object, NestMapper>>;
const mappers: Record<'graphql' | 'other', Mappers> = { graphql: new WeakMap(), other: new WeakMap() };

/** Maps for the handlers of one module of one app. */
export class NestMapper {
  readonly options: ParamMapperOptions;
  readonly core: Core;
  readonly #container: NestContainer;

  constructor(module: NestModule | undefined, options: ParamMapperOptions, isGraphQl = false) {
    this.options = options;
    this.#container = new NestContainer(module, options.resolve, isGraphQl ? addFields : undefined);
    // GraphQL's own schema names the fields.
    const own = isGraphQl ? { ...options, naming: undefined } : options;
    this.core = new Core(mapperOptionsOf(own), this.#container);
  }

  /** With `own` options, those count in place of the module's; but an app that is under `enforce` stays so. */
  static of(module: NestModule, { name }: Protocol, own?: ParamMapperOptions): NestMapper {
    const byModule = name === 'graphql' ? mappers.graphql : mappers.other;
    const byOptions = byModule.get(module) ?? new WeakMap<object, NestMapper>();
    const known = byOptions.get(own ?? module);
    if (known) return known;
    const ofApp = optionsIn(module);
    const options = own ? { ...own, enforce: own.enforce || ofApp.enforce } : ofApp;
    const mapper = new NestMapper(module, options, name === 'graphql');
    byModule.set(module, byOptions.set(own ?? module, mapper));
    return mapper;
  }

  /** Plans something. With no `supply`, it gives nothing if a handler cannot be made outside a request. */
  plan<Planned>(make: (core: Core) => Planned, supply?: Supply): MaybePromise<Planned | undefined> {
    try {
      return make(this.core);
    } catch (error) {
      if (!(error instanceof Unprepared)) throw error;
      return this.#container
        .prepare(error.type, supply)
        .then((isReady) => (isReady ? this.plan(make, supply) : undefined));
    }
  }

  /** Gives the handler's argument, or throws the refusal. */
  map(task: Task, call: Call, options: MappedOptions): MaybePromise<unknown> {
    const supply = this.#container.supplierFor(call);
    const mapped = andThen(this.plan(task.program, supply), (program) =>
      andThen(this.#settingsFor(call, options, supply), (settings) =>
        this.#run(task, program as Program, settings, options),
      ),
    );
    return options.result ? mapped : andThen(mapped, (it) => this.#valueOf(it, call));
  }

  /** The body may be read for a pipe, before the mapping begins. */
  #run(
    task: Task,
    program: Program,
    settings: CallSettings,
    { result }: MappedOptions,
  ): MaybePromise<MapResult | Unmapped> {
    const { uploads, supply } = settings;
    if (!uploads || !task.files) return run(task, program, settings);
    // A result with issues refuses nothing, and the controller may go on to read another argument's files.
    const isRefusal = ({ ok }: Mapped): boolean => !ok && !result;
    return andThen(this.plan(task.files, supply), (places = []) =>
      receiving(settings, new Reception(uploads, places), (it) => run(task, program, it), isRefusal),
    );
  }

  #settingsFor({ request, scope, isByHand }: Call, options: MappedOptions, supply: Supply): MaybePromise<CallSettings> {
    const { perRequest, context: contextOf } = this.options;
    return andThen(request && perRequest?.(request), (own) => {
      const base = own ? callSettings(this.core.settings, own) : this.core.settings;
      let context = options.context ?? own?.context;
      if (request) context ??= contextOf ? contextOf(request) : { request };
      else if (!isByHand) context ??= scope;
      return andThen(context, (made) => {
        const settings = withOptions(base, options, true);
        settings.context = made ?? base.context;
        settings.supply = supply;
        return settings;
      });
    });
  }

  #valueOf(mapped: MapResult | Unmapped, call: Call): MaybePromise<unknown> {
    if (mapped instanceof Unmapped || mapped.ok) return mapped.value;

    return andThen(this.#exceptionFor(mapped, call), (exception) => {
      throw exception;
    });
  }

  #exceptionFor(result: MapResult, call: Call): unknown {
    const { issues, status } = result;
    const { exceptionFactory, problems } = this.options;
    if (exceptionFactory && (call.request || call.isByHand)) {
      result[PROVENANCE].report?.notePointers();
      return exceptionFactory(issues, status);
    }
    return problems && call.problem ? call.problem(toProblem(result)) : call.refusal(issues, status);
  }
}

type Mapped = MapResult | Unmapped;

function run(task: Task, program: Program, settings: CallSettings): Mapped | Promise<Mapped> {
  const refuse = (error: unknown): MapResult => refused(program, error, settings);
  let source;
  try {
    source = task.source(program, settings);
  } catch (error) {
    return refuse(error);
  }
  const map = (read: unknown): Mapped | Promise<Mapped> =>
    read instanceof Unmapped ? read : execute(program, read, settings);
  return source instanceof Promise ? source.then(map, refuse) : map(source);
}
