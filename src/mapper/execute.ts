import { Pending } from '../engine/pending.js';
import type { Engine, MapObject, Run } from '../engine/run.js';
import { refuseWaiting } from '../engine/scheduler.js';
import { NoValue, Refusal } from '../errors/fault.js';
import type { Root } from '../plan/plan.js';
import { Report } from '../result/report.js';
import { Verdict } from '../result/result.js';
import type { Input } from '../sources/groups.js';
import { mostWords } from '../sources/limits.js';
import { Parts } from '../sources/parts.js';
import { readSource } from '../sources/source.js';
import type { CallSettings } from './options.js';

/** A class or a union, planned and ready to run. */
export interface Program {
  readonly names: readonly string[];
  readonly root: Root;
  readonly engine: Engine;
  readonly map: MapObject;
}

function conclude({ root }: Program, run: Run, outcome: unknown, settings: CallSettings): Verdict {
  return new Verdict(
    root,
    run,
    outcome,
    outcome instanceof NoValue ? new Report(outcome, settings, run.parts) : undefined,
  );
}

function refused({ root }: Program, error: unknown, settings: CallSettings): Verdict {
  if (!(error instanceof Refusal)) throw error;
  return new Verdict(root, undefined, error.fault, new Report(error.fault, settings, undefined));
}

function finish(program: Program, run: Run, pending: Pending, settings: CallSettings): Verdict | Promise<Verdict> {
  const outcome = run.scheduler!.finish(pending);
  if (!(outcome instanceof Promise)) return conclude(program, run, outcome, settings);
  return outcome.then(
    (settled: { outcome: unknown }) => conclude(program, run, settled.outcome, settings),
    (error) => (run.scheduler!.stop(), refused(program, error, settings)),
  );
}

function runOn(
  program: Program,
  input: Input,
  settings: CallSettings,
  syncCall: string | undefined,
): Verdict | Promise<Verdict> {
  const parts = input instanceof Parts ? input : undefined;
  const run: Run = {
    engine: program.engine,
    settings,
    syncCall,
    root: parts ? parts.narrowest() : input,
    parts,
    limits: settings.limits,
    spareParams: settings.limits.params - 1,
    spareWords: mostWords(settings.limits),
    setbacks: 0,
    scheduler: undefined,
    loads: undefined,
    rawTexts: undefined,
    labels: undefined,
  };
  try {
    const outcome = program.map(run.root, run, 0, settings.mode, undefined);
    return outcome instanceof Pending
      ? finish(program, run, outcome, settings)
      : conclude(program, run, outcome, settings);
  } catch (error) {
    run.scheduler?.stop();
    return refused(program, error, settings);
  }
}

function runOnceRead(
  program: Program,
  reading: Promise<Input>,
  settings: CallSettings,
  syncCall: string | undefined,
): Promise<Verdict> {
  if (syncCall) {
    reading.catch(() => {});
    refuseWaiting("Reading the request's body", syncCall);
  }
  return reading.then(
    (input) => runOn(program, input, settings, undefined),
    (error) => refused(program, error, settings),
  );
}

/** Reads a source and maps it. It makes a promise only if something has to be waited for, and then not for a `syncCall`. */
export function execute(
  program: Program,
  source: unknown,
  settings: CallSettings,
  syncCall?: string,
): Verdict | Promise<Verdict> {
  settings.signal?.throwIfAborted();
  let input;
  try {
    input = readSource(source, program.names, settings);
  } catch (error) {
    return refused(program, error, settings);
  }
  return input instanceof Promise
    ? runOnceRead(program, input, settings, syncCall)
    : runOn(program, input, settings, syncCall);
}
