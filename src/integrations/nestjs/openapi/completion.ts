import { isDecorated } from '../../../decorators/declarations.js';
import { Core } from '../../../mapper/core.js';
import { modeWithin } from '../../../plan/mode.js';
import type { Plan } from '../../../plan/plan.js';
import { paramsOf } from '../../../plan/properties.js';
import { resolved } from '../../../planner/registry.js';
import { ObjectShape } from '../../../shapes/instance.js';
import type { Class } from '../../../types/classes.js';
import { type Dialect, type JsonSchema, required } from '../../schema/keywords.js';
import { placeOf, type Argument } from '../arguments.js';
import type { DeclaredParam } from '../handlers.js';
import { bareInstance } from '../container.js';
import { Division, isShared } from '../gradual/division.js';
import { mapperOptionsOf, type ParamMapperOptions } from '../options.js';
import {
  dialectOf,
  type OpenApi,
  reachedFrom,
  referencesIn,
  SCHEMAS_AT,
  typeBranches,
} from '../../schema/openapi/document.js';
import { separateInputs } from './inputs.js';
import type { Planned, Route } from '../../schema/openapi/operations.js';
import { describeOutput } from './outputs.js';
import {
  isHidden,
  modelClasses,
  modelNotesOf,
  statedOn,
  statedParameters,
  SWAGGER_HINTS,
  SWAGGER_HOST,
} from './swagger-records.js';
import { settingsAtTop } from '../../../mapper/options.js';
import { JSON_FORMAT } from '../../../sources/input.js';
import { OpenApiWriter } from '../../schema/openapi/writer.js';

export interface MappedRoute extends Route {
  readonly arguments: readonly Argument<DeclaredParam>[];
  /** The method and its controller, on which the app may have described things itself. */
  readonly holders: readonly object[];
}

interface PlannedArgument extends Planned {
  readonly argument: Argument<DeclaredParam>;
}

/** Completes the document that Swagger has made of one app. */
export class Completion {
  readonly #document: OpenApi;
  readonly #options: ParamMapperOptions;
  readonly #target: Dialect;
  readonly #core: Core;
  readonly #writer: OpenApiWriter;
  readonly #outputs = new Map<Plan, string>();

  constructor(document: OpenApi, options: ParamMapperOptions) {
    this.#document = document;
    this.#options = options;
    this.#target = dialectOf(document.openapi);
    // The document is made at once, so handlers cannot be injected; it needs only what they say about their input.
    this.#core = new Core(mapperOptionsOf(options), {
      instanceOf: (type) => resolved(type, options.resolve) ?? bareInstance(type) ?? Object.create(type.prototype),
    });
    this.#writer = new OpenApiWriter(document.openapi, document.components.schemas, SWAGGER_HOST);
  }

  /** `holders` are all the app's controllers and their methods. */
  complete(routes: readonly MappedRoute[], holders: readonly object[], extraModels: readonly Class[]): void {
    const all = routes.flatMap((route) => route.arguments);
    const ofInput = modelClasses(
      all.flatMap(({ class: type }) => type ?? []),
      [],
    );
    const sharedInput = modelClasses(
      all.flatMap((it) => (this.#isShared(it) && it.class) || []),
      [],
    );
    const ofOutput = modelClasses(extraModels, holders);
    for (const route of routes) this.#forgetReflected(route);
    this.#dropUnused([...ofInput].filter((type) => isDecorated(type) && !ofOutput.has(type)));
    const inputNames = separateInputs(this.#document, routes, sharedInput, ofOutput);
    for (const type of ofOutput) if (isDecorated(type)) this.#fillOutput(type);
    for (const [type, name] of inputNames) if (isDecorated(type)) this.#fillShare(type, name);

    for (const route of routes) this.#describe(route);
    this.#writer.finish();
  }

  #describe(route: MappedRoute): void {
    const { exceptionFactory, problems } = this.#options;
    const planned = route.arguments.flatMap((argument) => this.#plan(argument));
    const by = planned.filter(({ argument }) => !argument.options.result);
    const plans = route.arguments.flatMap((argument) => this.#refusingPlans(argument));
    // The status and the body of the app's own refusals are not known.
    const areKnown = !exceptionFactory && (by.length > 0 || plans.length > 0);
    const ours = planned.filter(({ argument }) => !this.#isShared(argument) || argument.only !== 'body');
    const stated = statedOn(
      route.holders,
      ours.map(({ argument }) => argument),
    );
    this.#writer.describe(route, ours, stated, areKnown ? { areProblems: !!problems, by, plans } : undefined);
  }

  #isShared({ class: type }: Argument<DeclaredParam>): boolean {
    return !!type && isShared(type, !!this.#options.gradual);
  }

  /** The classes whose rules may refuse a request, wherever they lie within the argument. */
  #refusingPlans(argument: Argument<DeclaredParam>): readonly Plan[] {
    const { class: type, target, options } = argument;
    const { planner } = this.#core;
    if (options.result) return [];
    if (!type || !this.#isShared(argument)) return planner.rootOf(target).plans;
    const situation = { isGradual: !!this.#options.gradual, hasPipe: true, hints: SWAGGER_HINTS };
    return new Division(type, planner, situation).plans;
  }

  #planOf(type: Class): Plan | undefined {
    const { planner } = this.#core;
    return isShared(type, !!this.#options.gradual) ? planner.sharedPlanOf(type) : planner.rootOf(type).plans[0];
  }

  #plan(argument: Argument<DeclaredParam>): PlannedArgument[] {
    const { target, class: type, options } = argument;
    const { planner } = this.#core;
    if ((type && !isDecorated(type)) || !(argument.isWhole || placeOf(argument))) return [];
    const settings = this.#core.settingsFor({
      partial: options.partial,
      unknown: options.unknown,
      strict: options.strict,
    });
    const root =
      type && this.#isShared(argument)
        ? new ObjectShape(planner.sharedPlanOf(type), { checks: [] })
        : planner.rootOf(target);
    return [
      {
        argument,
        extent: { ...argument, place: placeOf(argument) },
        root,
        settings: settingsAtTop(root.plans, settings),
      },
    ];
  }

  /** Swagger has described a plain `@Body()` or `@Query()` by its properties, which are not the request's names. */
  #forgetReflected({ operation, holders, pathParams, arguments: all }: MappedRoute): void {
    const stated = statedParameters(holders);
    operation.parameters &&= operation.parameters.filter((it) => it.in !== 'path' || pathParams.includes(it.name));
    for (const { argument, root } of all.flatMap((it) => this.#plan(it))) {
      const isOurBody =
        argument.isWhole || (argument.only === 'body' && argument.key === undefined && !this.#isShared(argument));
      const isNamed = stated.some((it) => it.in === 'body');
      if (isOurBody && operation.requestBody && (isNamed || !argument.isWhole) && !statedOn(holders, all).hasBody)
        operation.requestBody.content = {};
      const place = placeOf(argument);
      if (!place || place === 'body' || place === 'route') continue;
      const keys = root.plans.flatMap(({ properties }) =>
        properties.filter(({ external }) => !external).map(({ key }) => key),
      );
      const isReflected = (name: string): boolean =>
        [...keys, argument.key].includes(name) && !stated.some((it) => it.name === name);
      operation.parameters = operation.parameters?.filter((it) => it.in !== place || !isReflected(it.name));
    }
  }

  #dropUnused(types: readonly Class[]): void {
    const {
      paths,
      webhooks,
      components: { schemas },
    } = this.#document;
    const names = types.map((type) => modelNotesOf(type).name);
    const others = Object.keys(schemas).filter((name) => !names.includes(name));
    const used = reachedFrom([...referencesIn([paths, webhooks]), ...others], schemas);
    for (const name of names) if (!used.has(name)) delete schemas[name];
  }

  /** Adds what `@ApiProperty` has not said to the model of a class that responses hold. */
  #fillOutput(type: Class): void {
    const { schemas } = this.#document.components;
    const { name } = modelNotesOf(type);
    const model = schemas[name];
    const plan = model && this.#planOf(type);
    if (!model || !plan) return;
    this.#outputs.set(plan, name);
    const ours = describeOutput(plan, this.#target, (inner) => this.#outputOf(inner));
    const own = Object.keys(Object(model.properties));
    const missing = ((ours.required ?? []) as string[]).filter((key) => !own.includes(key));
    const properties = { ...Object(ours.properties), ...Object(model.properties) };
    schemas[name] = { ...model, properties, ...required([...((model.required ?? []) as string[]), ...missing]) };
  }

  #outputOf(plan: Plan): JsonSchema {
    let name = this.#outputs.get(plan);
    if (!name) {
      this.#outputs.set(plan, (name = this.#writer.describer.reserve(`${modelNotesOf(plan.type).name}Output`)));
      this.#writer.describer.define(
        name,
        describeOutput(plan, this.#target, (inner) => this.#outputOf(inner)),
      );
    }
    return { $ref: SCHEMAS_AT + name };
  }

  /** Puts our params in the model that Swagger has made of a class that a pipe has a share in. */
  #fillShare(type: Class, name: string): void {
    const model = this.#document.components.schemas[name];
    if (!model) return;
    const { settings } = this.#core;
    const plan = this.#planOf(type) as Plan;
    const ours = plan.properties.filter(({ external }) => !external);
    const isTheirs = (name: string): boolean =>
      !ours.some((it) => it.key === name || paramsOf(it).some(({ text }) => text === name));
    const described = ours
      .filter((it) => !it.intake.from && !isHidden(it))
      .map((it) => this.#writer.describer.property(it, modeWithin(plan, settings.mode) | JSON_FORMAT));
    const theirs = Object.entries(Object(model.properties)).filter(([name]) => isTheirs(name));
    const needed = [
      ...((model.required ?? []) as string[]).filter(isTheirs),
      ...described.flatMap((it) => it.required),
    ];
    delete model.required;
    Object.assign(
      model,
      { properties: Object.fromEntries([...theirs, ...described.flatMap(({ params }) => params)]) },
      required(needed),
    );
    typeBranches(model);
  }
}
