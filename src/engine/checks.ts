import type { SchemaVerdict } from '../constraints/constraint.js';
import { mistake } from '../errors/definition-error.js';
import { NoValue } from '../errors/fault.js';
import type { Check } from '../plan/plan.js';
import { joinItems } from './lists.js';
import { isFailure, ListFailure, Several } from './outcome.js';
import { after, afterAll, firstOf } from './pending.js';
import { callProvided, callUser, contextAt, type Place, type Values, withSiblings } from './place.js';
import { schemaFailure } from './schema-issues.js';

function verdict(check: Check, answer: unknown, place: Place): unknown {
  return after(answer, (passed) => {
    if (typeof passed === 'boolean') return passed ? undefined : check.fault;
    mistake(
      place.property.subject,
      `has a constraint (${check.fault.code}) that answered with ${passed === null ? null : typeof passed}. Return true or false.`,
    );
  });
}

/** Gives the failure, or `undefined` if the value passes. */
function judge(check: Check, value: unknown, values: Values, place: Place): unknown {
  const judgeBy = (operand: Check): unknown => judge(operand, value, values, place);
  switch (check.kind) {
    case 'rule': {
      const { test, isAsync } = check.rule;
      return verdict(check, isAsync ? callUser(place, () => test(value, { values })) : test(value, { values }), place);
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
        schemaFailure(result as SchemaVerdict, value, check.fault, place.run.settings.limits.issues),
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

/** Gives the first failure among the checks, or `undefined`. */
export const judgeAll = (checks: readonly Check[], value: unknown, place: Place): unknown =>
  firstOf(checks, (check) => withSiblings(place, check.needs, (values) => judge(check, value, values, place)));

/** Runs checks on an outcome, once it is a value, up to the first that fails. */
export function applyChecks(outcome: unknown, checks: readonly Check[], place: Place): unknown {
  if (!checks.length) return outcome;
  return after(outcome, (value) =>
    value instanceof NoValue ? value : after(judgeAll(checks, value, place), (failure) => failure ?? value),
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
