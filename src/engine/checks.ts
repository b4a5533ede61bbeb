import type { SchemaVerdict } from '../constraints/constraint.js';
import { mistake } from '../errors/definition-error.js';
import { NoValue } from '../errors/fault.js';
import type { Check } from '../plan/plan.js';
import { joinItems } from './lists.js';
import { isFailure, ListFailure, Several } from './outcome.js';
import { after, afterAll, firstOf, Pending } from './pending.js';
import { callProvided, callUser, contextAt, NO_VALUES, type Place, type Values, withSiblings } from './place.js';
import { schemaFailure } from './schema-issues.js';

function verdict(check: Check, answer: unknown, place: Place): unknown {
  if (typeof answer === 'boolean') return answer ? undefined : check.fault;
  if (answer instanceof Pending) return after(answer, (settled) => verdict(check, settled, place));
  mistake(
    place.property.subject,
    `has a constraint (${check.fault.code}) that answered with ${answer === null ? null : typeof answer}. Return true or false.`,
  );
}

/** Gives the failure, or `undefined` if the value passes. */
function judge(check: Check, value: unknown, values: Values, place: Place): unknown {
  const judgeBy = (operand: Check): unknown => judge(operand, value, values, place);
  switch (check.kind) {
    case 'rule': {
      const sibling = check.needs.length ? values[check.needs[0]!] : undefined;
      const { rule } = check;
      return verdict(
        check,
        rule.isAsync ? callUser(place, () => rule.judge(value, sibling)) : rule.judge(value, sibling),
        place,
      );
    }
    case 'custom':
      return verdict(
        check,
        callProvided(place, check.provided, (it) => it.test(value, contextAt(place, values))),
        place,
      );
    case 'schema': {
      const answer = callUser(place, () => check.schema['~standard'].validate(value));
      return after(answer, (result) =>
        check.isReworded && (result as SchemaVerdict).issues
          ? check.fault
          : schemaFailure(result as SchemaVerdict, value, check.fault, place.run.settings.limits.issues),
      );
    }
    case 'and':
      return firstOf(check.operands, judgeBy);
    case 'all':
      return afterAll(check.operands.map(judgeBy), (failures) =>
        failures.some(isFailure) ? new Several(failures) : undefined,
      );
    default: {
      const somePassed = firstOf(check.operands, (operand) =>
        after(judgeBy(operand), (failure) => !failure || undefined),
      );
      return after(somePassed, (passed) => (!!passed === (check.kind === 'or') ? undefined : check.fault));
    }
  }
}

/** Runs checks on an outcome, once it is a value, up to the first that fails. */
export function applyChecks(outcome: unknown, checks: readonly Check[], place: Place, from = 0): unknown {
  if (from === checks.length) return outcome;
  if (outcome instanceof Pending) return after(outcome, (value) => applyChecks(value, checks, place, from));
  if (outcome instanceof NoValue) return outcome;
  const check = checks[from]!;
  const failure = check.needs.length
    ? withSiblings(place, check.needs, (values) => judge(check, outcome, values, place))
    : judge(check, outcome, NO_VALUES, place);
  return applyChecks(
    failure instanceof Pending ? after(failure, (settled) => settled ?? outcome) : (failure ?? outcome),
    checks,
    place,
    from + 1,
  );
}

/** Rewrites the items of a list, `levels` deep, even where other items have failed. */
export function mapItems(
  outcome: unknown,
  levels: number,
  place: Place,
  rewrite: (outcome: unknown) => unknown,
): unknown {
  if (!levels) return rewrite(outcome);
  const { run } = place;
  const list = Array.isArray(outcome) ? { items: outcome, labels: run.labels?.get(outcome) } : outcome;
  if (list === outcome && !(outcome instanceof ListFailure)) return outcome;
  const { items, labels } = list as ListFailure;
  return joinItems(
    items.map((item) => mapItems(item, levels - 1, place, rewrite)),
    labels,
    run,
  );
}

/** Runs the checks that wait for siblings or for the whole list. `levels` counts the lists around the items. */
export function applyLaterChecks(outcome: unknown, checks: readonly Check[], levels: number, place: Place): unknown {
  return checks.reduce(
    (current, check) =>
      after(current, (settled) =>
        mapItems(settled, check.wholeList ? 0 : levels, place, (item) => applyChecks(item, [check], place)),
      ),
    outcome,
  );
}
