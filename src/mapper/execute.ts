import { interpret } from '../engine/interpreter.js';
import { schedulerOf } from '../engine/user-code.js';
import { Refusal } from '../errors/fault.js';
import { Failure, isFailure, Moved, type Settled } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import { PARTIAL } from '../plan/mode.js';
import type { Engine, MapObject, Run } from '../plan/plan.js';
import { Report } from '../result/report.js';
import { MapResult } from '../result/result.js';
import type { Root } from '../shapes/kinds.js';
import { FORM_FORMAT } from '../sources/input.js';
import { Reception } from '../sources/multipart/store.js';
import { NOTHING } from '../sources/parts.js';
import { type Expected, readSource, type Sent } from '../sources/source.js';
import { type Outcome, Pending } from '../waiting/pending.js';
import { refuseWaiting } from '../waiting/scheduler.js';
import { filePlacesOf } from './file-places.js';
import { settingsAtTop, type CallSettings } from './options.js';

/** A class, a union or a list, planned and ready to run. */
export interface Program extends Expected {
  readonly root: Root;
  engine: Engine;
  map: MapObject;
  /** One of its classes says how strictly it is read. */
  readonly saysStrict: boolean;
  /** Its `map` also serves a call that has a current record, which generated code does not. */
  readonly takesScope?: true;
}

export type Concluded = MapResult | Promise<MapResult>;

const UNREAD: Sent = { root: NOTHING, format: FORM_FORMAT, parts: undefined };

/** The engine keeps the text of the last match, as `RegExp.input`, until there is another. */
const ANY_TEXT = /^/;

function conclude({ root }: Program, run: Run, outcome: Settled, settings: CallSettings): MapResult {
  const report = isFailure(outcome) ? new Report(outcome, settings, run.sent) : undefined;
  // A result keeps its run, but has no use for the loads.
  run.scheduler = run.calls = undefined;
  ANY_TEXT.test('');
  return new MapResult(root, run, outcome, report);
}

const failureOf = ({ fault, param }: Refusal): Failure =>
  param === undefined ? fault : new Moved(fault, { to: 'param', name: param });

export function refused({ root }: Program, error: unknown, settings: CallSettings, run?: Run): MapResult {
  run?.scheduler?.stop();
  const failure = error instanceof Refusal ? failureOf(error) : undefined;
  const report = failure && new Report(failure, settings, undefined);
  ANY_TEXT.test('');
  if (!failure) throw error;
  return new MapResult(root, undefined, failure, report);
}

function mapWithRecord({ root, map, takesScope }: Program, run: Run, mode: number, current: object): Outcome {
  const scope = { current, stored: current, isUpdate: !!(mode & PARTIAL), isTop: true } as const;
  return (takesScope ? map : root.mapperFor(interpret))(run.sent.root, run, 0, mode, undefined, scope);
}

function runOn(program: Program, run: Run, sent: Sent, settings: CallSettings): Concluded {
  run.sent = sent;
  const mode = settings.mode | sent.format;
  const outcome = settings.current
    ? mapWithRecord(program, run, mode, settings.current)
    : program.map(sent.root, run, 0, mode, undefined);
  if (!(outcome instanceof Pending)) return conclude(program, run, outcome, settings);
  const finished = schedulerOf(run).finish(outcome);
  if (!(finished instanceof Promise)) return conclude(program, run, finished.result, settings);
  return finished.then(
    ({ result }) => conclude(program, run, result, settings),
    (error) => refused(program, error, settings, run),
  );
}

/** Does the `work` of a call that stores uploads. After a refusal or an error, they are removed before anyone hears of that. */
export function receiving<T>(
  settings: CallSettings,
  reception: Reception,
  work: (settings: CallSettings) => T | Promise<T>,
  isRefusal: (result: T) => boolean,
): T | Promise<T> {
  const result = work({ ...settings, reception });
  if (!(result instanceof Promise)) return result;
  return result.then(
    async (it) => (await reception.release(isRefusal(it)), it),
    async (error) => {
      await reception.release(true);
      throw error;
    },
  );
}

/** Reads a source and maps it. It makes a promise only if something has to be waited for, and then not for a `syncCall`. */
export function execute(program: Program, source: unknown, given: CallSettings, syncCall?: string): Concluded {
  const settings = program.saysStrict ? settingsAtTop(program.root.plans, given) : given;
  if (!settings.uploads || settings.reception || syncCall) return readAndMap(program, source, settings, syncCall);
  const reception = new Reception(settings.uploads, filePlacesOf(program.root));
  return receiving(
    settings,
    reception,
    (it) => readAndMap(program, source, it, undefined),
    ({ ok }) => !ok,
  );
}

function readAndMap(
  program: Program,
  source: unknown,
  settings: CallSettings,
  syncCall: string | undefined,
): Concluded {
  const { limits, signal, reception } = settings;
  signal?.throwIfAborted();
  // Reading spends from the run's budget too. This spells out `budgetOf`, so that a call makes one object and not two.
  const run = {
    engine: program.engine,
    settings,
    syncCall,
    sent: UNREAD,
    limits,
    signal,
    reception,
    spareParams: limits.params - 1,
    spareJsonParams: limits.params,
    spareWork: limits.work,
    nonValues: 0,
    scheduler: undefined,
    calls: undefined,
    memos: undefined,
  };
  try {
    const sent = readSource(source, program, settings, run);
    if (!(sent instanceof Promise)) return runOn(program, run, sent, settings);
    heard(sent);
    if (syncCall) refuseWaiting("Reading the request's body", syncCall);
    return sent
      .then((read) => runOn(program, run, read, settings))
      .catch((error) => refused(program, error, settings, run));
  } catch (error) {
    return refused(program, error, settings, run);
  }
}
