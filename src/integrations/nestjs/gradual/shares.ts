import { SharedInput } from '../../../engine/build.js';
import { engineFor } from '../../../engine/interpreter.js';
import { openObject } from '../../../engine/objects.js';
import { Fault } from '../../../errors/fault.js';
import { asValue, isFailure, isValue, joinFailures, Moved, type Settled } from '../../../errors/outcome.js';
import { withNothingStored } from '../../../plan/mode.js';
import type { MapObject, Plan, Run } from '../../../plan/plan.js';
import type { Scope } from '../../../plan/scope.js';
import { type Input, isInput } from '../../../sources/input.js';
import { exceed } from '../../../sources/limits.js';
import { keySuffix } from '../../../sources/names.js';
import { asRaw } from '../../../sources/values.js';
import { type Class, valueIn } from '../../../types/classes.js';
import { objectOf } from '../../../types/entries.js';
import { after, afterAll, afterMembers, type Outcome } from '../../../waiting/pending.js';
import type { Division, Share } from './division.js';
import type { PipeInput, Members } from './pipe-input.js';
import type { NestedProperty } from './nesting.js';

/** One value, before and after the pipe. */
interface Found {
  readonly sent: unknown;
  readonly made: unknown;
  readonly name: string;
  readonly path: readonly (string | number)[];
}

const below = (
  { name, path }: Found,
  key: string | number,
  suffix: string,
  values: Pick<Found, 'sent' | 'made'>,
): Found => ({
  ...values,
  name: (name + suffix).replace(/^\./, ''),
  path: [...path, key],
});

type ClassOf = (data: object) => Class | undefined;

/** Puts our values where the pipe has left our params. */
function merge(target: Members, ours: object, { plan, names }: Share): void {
  // To delete a key slows an object down for good, so one that is about to be set stays.
  for (const name of names)
    if (!Object.hasOwn(ours, name) || !plan?.properties.some((it) => it.key === name && !it.external))
      delete target[name];
  const isPlain = !(target instanceof (plan as Plan).type);
  for (const { key, external } of plan?.properties ?? []) {
    if (external) continue;
    const value = valueIn(ours, key);
    if (key in ours && !(isPlain && value === undefined)) target[key] = value;
    else delete target[key];
  }
}

/** Maps our share of what a pipe has made, in one run, so that loads are batched across all of it. */
class ShareMapper {
  readonly #division: Division;
  readonly #pipeInput: PipeInput;
  readonly #run: Run;
  readonly #mode: number;
  readonly #scope: Scope | undefined;

  constructor(division: Division, pipeInput: PipeInput, run: Run, mode: number, scope: Scope | undefined) {
    this.#scope = scope;
    this.#pipeInput = pipeInput;
    this.#division = division;
    this.#run = run;
    this.#mode = mode;
  }

  /** `classOf` says which class an object is that the pipe has left plain. */
  value(found: Found, classOf: ClassOf, input?: Input): Outcome {
    const { made, sent, path } = found;
    if (path.length > this.#run.limits.depth) exceed('depth', this.#run.limits);
    if (!input && (made === undefined || made === null)) return asValue(made);
    if (!input && (Array.isArray(made) || made instanceof Set)) return this.#items(found, classOf);
    const own = Object.getPrototypeOf(Object(made))?.constructor;
    const share =
      this.#division.shares.get(own) ?? this.#division.shares.get(classOf(Object(isInput(sent) ? sent : made)));
    if (!share) return asValue(made);
    if (!share.isWhole) return this.#shared(found, share, input);
    return this.#map(found, share.plan as Plan, undefined);
  }

  #items(found: Found, classOf: ClassOf): Outcome {
    const made = [...(found.made as Iterable<unknown>)];
    const sent = Array.isArray(found.sent) && found.sent.length === made.length ? found.sent : made;
    const items = made.map((item, at) =>
      this.value(below(found, at, `[${at}]`, { sent: sent[at], made: item }), classOf),
    );
    return afterMembers(
      items,
      this.#run,
      (all) => joinFailures(all) ?? asValue(found.made instanceof Set ? new Set(all) : all),
    );
  }

  #entries(found: Found, classOf: ClassOf): Outcome {
    const isMap = found.made instanceof Map;
    const entries = isMap ? [...(found.made as Map<string, unknown>)] : Object.entries(found.made as object);
    const values = entries.map(([key, made]) =>
      this.value(below(found, key, keySuffix(key), { sent: valueIn(Object(found.sent), key) ?? made, made }), classOf),
    );
    return afterMembers(values, this.#run, (all) => {
      const pairs = entries.map(([key], at) => [key, all[at]] as const);
      return (
        joinFailures(all) ??
        asValue(
          isMap
            ? new Map(pairs)
            : objectOf(
                pairs.map(([key]) => key),
                pairs.map(([, value]) => value),
              ),
        )
      );
    });
  }

  #nested(outer: Found, target: Members, property: NestedProperty): Outcome {
    const { key, name, isTransformed, isMap } = property;
    const classOf: ClassOf = (data) => property.classOf(data, Object(outer.sent));
    // A plain object has the name that was sent.
    const held = target[key] === undefined && Object.hasOwn(target, name) ? name : key;
    const made = target[held];
    const sent = isTransformed ? made : (valueIn(Object(outer.sent), name) ?? made);
    const found = below(outer, key, `.${name}`, { sent, made });
    const hasEntries = isMap && (made instanceof Map || isInput(made));
    return after(hasEntries ? this.#entries(found, classOf) : this.value(found, classOf), (outcome) => {
      if (isValue(outcome)) target[held] = outcome;
      return outcome;
    });
  }

  #shared(found: Found, share: Share, input: Input | undefined): Outcome {
    const { plan, nested } = share;
    const isObject = isInput(found.made);
    // What is no object has none of our properties, and was the pipe's to refuse.
    if (!isObject && !input) return asValue(found.made);
    const target = isObject ? (found.made as Members) : {};
    const within = nested.map((property) => this.#nested(found, target, property));
    return afterAll(within, (outcomes): Outcome => {
      const failure = joinFailures(outcomes);
      if (failure || !plan) return failure ?? asValue(target);
      return after(this.#map(found, plan, this.#pipeInput.instanceOf(found.sent) ?? target, input), (ours): Settled => {
        if (!isValue(ours)) return ours;
        merge(target, ours, share);
        return asValue(target);
      });
    });
  }

  #map({ sent, name, path }: Found, plan: Plan, given: object | undefined, opened?: Input): Outcome {
    const run = this.#run;
    const input =
      opened ??
      openObject(asRaw(this.#pipeInput.unconverted(sent)), plan, { run, depth: path.length, mode: this.#mode });
    const scope = path.length ? withNothingStored(this.#scope) : this.#scope;
    const map = (params: Input): Outcome =>
      engineFor(run, scope)(plan)(
        given ? new SharedInput(params, given) : params,
        run,
        path.length,
        this.#mode,
        undefined,
        scope,
      );
    const outcome = input instanceof Fault ? input : map(input);
    return after(outcome, (settled): Settled =>
      isFailure(settled) ? new Moved(settled, { to: 'object', name, path }) : settled,
    );
  }
}

/** What maps our share of a value. If that is one object, its params are the run's own. */
export function mapShares(division: Division, pipeInput: PipeInput, made: unknown, hasParams: boolean): MapObject {
  const found = { sent: pipeInput.sent, made, name: '', path: [] };
  return (input, run, _depth, mode, _tag, scope) =>
    new ShareMapper(division, pipeInput, run, mode, scope).value(
      found,
      () => division.type,
      hasParams ? input : undefined,
    );
}
