import type { Engine, MapObject, Run } from '../engine/run.js';
import { Refusal } from '../errors/fault.js';
import { isFailure, type Settled } from '../errors/outcome.js';
import { Report } from '../result/report.js';
import { MapResult } from '../result/result.js';
import type { Root } from '../shapes/kinds.js';
import type { Input } from '../sources/groups.js';
import { mostWords } from '../sources/limits.js';
import { Parts } from '../sources/parts.js';
import { type Expected, readSource } from '../sources/source.js';
import { Pending } from '../waiting/pending.js';
import { refuseWaiting } from '../waiting/scheduler.js';
import { schedulerOf } from '../waiting/user-code.js';
import type { CallSettings } from './options.js';

/** A class, a union or a list, planned and ready to run. */
export interface Program extends Expected {
  readonly root: Root;
  engine: Engine;
  map: MapObject;
}

function conclude({ root }: Program, run: Run, outcome: Settled, settings: CallSettings): MapResult {
  const report = isFailure(outcome) ? new Report(outcome, settings, run.parts) : undefined;
  return new MapResult(root, run, outcome, report);
}

export function refused({ root }: Program, error: unknown, settings: CallSettings): MapResult {
  if (!(error instanceof Refusal)) throw error;
  return new MapResult(root, undefined, error.fault, new Report(error.fault, settings, undefined));
}

function finish(
  program: Program,
  run: Run,
  pending: Pending<Settled>,
  settings: CallSettings,
): MapResult | Promise<MapResult> {
  const scheduler = schedulerOf(run);
  const finished = scheduler.finish(pending);
  if (!(finished instanceof Promise)) return conclude(program, run, finished.result, settings);
  return finished.then(
    ({ result }) => conclude(program, run, result, settings),
    (error) => {
      scheduler.stop();
      return refused(program, error, settings);
    },
  );
}

function runOn(
  program: Program,
  input: Input,
  settings: CallSettings,
  syncCall: string | undefined,
): MapResult | Promise<MapResult> {
  const parts = input instanceof Parts ? input : undefined;
  const run: Run = {
    engine: program.engine,
    settings,
    syncCall,
    root: parts?.narrowest() ?? input,
    parts,
    limits: settings.limits,
    spareParams: settings.limits.params - 1,
    spareWords: mostWords(settings.limits),
    nonValues: 0,
    scheduler: undefined,
    memos: undefined,
  };
  try {
    const outcome = program.map(run.root, run, 0, settings.mode, undefined);
    if (outcome instanceof Pending) return finish(program, run, outcome, settings);
    return conclude(program, run, outcome, settings);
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
): Promise<MapResult> {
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
): MapResult | Promise<MapResult> {
  settings.signal?.throwIfAborted();
  let input;
  try {
    input = readSource(source, program, settings);
  } catch (error) {
    return refused(program, error, settings);
  }
  if (input instanceof Promise) return runOnceRead(program, input, settings, syncCall);
  return runOn(program, input, settings, syncCall);
}
