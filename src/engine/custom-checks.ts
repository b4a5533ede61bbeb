import { mistake } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import { asValue, type Value } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import type { Frame, Values } from '../plan/plan.js';
import type { Check, ConstraintMembers } from '../plan/rules.js';
import { identityOf } from '../types/order.js';
import { after, type Eventual } from '../waiting/pending.js';
import { type Asker, askOnce, noting, Wanted } from './batches.js';
import { fail, type FailArguments } from './fail.js';
import { callProvided, contextAt } from './user-code.js';

type CustomCheck = Check & { kind: 'custom' };

/** A constraint's answer, which is yet to be checked; or the fault that it has ended with. */
type Verdict = Eventual<boolean | Fault>;

/** An instance that was made for one request may have a message of its own. */
const faultFor = (check: CustomCheck, asked: ConstraintMembers): Fault =>
  asked === check.provided.instance ? check.fault : check.faultOf(asked);

function askOne(check: CustomCheck, value: Value, values: Values, frame: Frame): Verdict {
  let asked = check.provided.instance;
  const failing = (...given: FailArguments): never => fail(given, faultFor(check, asked), value, frame);
  const answer = callProvided(frame, check.provided, (it) =>
    (asked = it).test?.(value, contextAt(frame, values, failing)),
  );
  return after(answer, (settled) => (settled === false ? faultFor(check, asked) : (settled as boolean | Fault)));
}

/** Stands for `false` from this instance. Two properties may share the call, and word its issue differently. */
class Refused {
  constructor(readonly by: ConstraintMembers) {}
}

function askerOf(check: CustomCheck): Asker {
  const { provided } = check;
  const ask: Asker['ask'] = (call) => {
    const { frame, ids: values } = call;
    let asked = provided.instance;
    const failing = (...given: FailArguments): never => fail(given, faultFor(check, asked), undefined, frame);
    const context = noting(call, contextAt(frame, call.values, failing));
    const result = callProvided(frame, provided, (it) => (asked = it).testMany?.([...values], context));
    return after(result, (answers) => {
      if (answers instanceof Fault) return answers;
      const isWhole = Array.isArray(heard(answers)) && answers?.length === values.length;
      if (isWhole && [...answers].every((it) => typeof it === 'boolean'))
        return answers.map((passes) => asValue(passes || new Refused(asked)));
      const fix = 'Return true or false for each value, in their order.';
      mistake(
        frame.property.subject,
        `has a constraint (${check.fault.code}) whose testMany gave no such list. ${fix}`,
      );
    });
  };
  return { identity: provided.instance, batchSize: provided.instance.batchSize ?? Infinity, ask };
}

const askers = new WeakMap<Check, Asker>();

function askAmongMany(check: CustomCheck, id: Value, values: Values, frame: Frame): Verdict {
  if (!askers.has(check)) askers.set(check, askerOf(check));
  const outcome = askOnce(new Wanted(askers.get(check) as Asker, id, identityOf(id), frame, values), undefined);
  return after(outcome, (it) => (it instanceof Refused ? faultFor(check, it.by) : (it as unknown as true | Fault)));
}

/** Asks one of the app's own constraints. */
export const askConstraint = (check: CustomCheck, value: Value, values: Values, frame: Frame): Verdict =>
  (check.provided.instance.testMany ? askAmongMany : askOne)(check, value, values, frame);
