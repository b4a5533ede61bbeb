import fc from 'fast-check';
import { checkRequest, partialOf } from 'param-mapper';
import { expect, it, vi } from 'vitest';
import { asInput, objects } from './records.js';
import { runs, show, TIMEOUT } from './runs.js';

vi.setConfig({ testTimeout: TIMEOUT });

const ADMIN = { context: { isAdmin: true } };

const updates = (isGuarded) =>
  objects(2, [], isGuarded).chain((kind) =>
    fc.record({
      kind: fc.constant(kind),
      inputs: fc.array(kind.input, { minLength: 6, maxLength: 6 }),
      changes: fc.array(kind.change, { minLength: 6, maxLength: 6 }),
      isDerived: fc.boolean(),
    }),
  );

async function firstRecord(Class, inputs) {
  const results = await Promise.all(inputs.map((input) => checkRequest(Class, input, ADMIN)));
  return results.find(({ ok }) => ok)?.value;
}

it('accepts a PATCH exactly when the record that it leads to is accepted whole, and applying it gives that record', async () => {
  const verdicts = { true: 0, false: 0 };
  await fc.assert(
    fc.asyncProperty(updates(false), async ({ kind, inputs, changes, isDerived }) => {
      const Class = kind.options.type;
      const current = await firstRecord(Class, inputs);
      fc.pre(!!current);
      const before = show(current);
      for (const change of changes) {
        const patch = await checkRequest(isDerived ? partialOf(Class) : Class, change, {
          current,
          partial: !isDerived,
        });
        const whole = await checkRequest(Class, kind.merge(asInput(current), change));
        const story = show({ current, change, patch: patch.issues, whole: whole.issues });
        expect([patch.ok, patch.issues.length === 0], story).toEqual([whole.ok, whole.ok]);
        verdicts[patch.ok]++;
        if (!patch.ok) continue;
        expect(Object.keys(change), story).toEqual(expect.arrayContaining(Object.keys(patch.value)));
        // What `@OnlyIf` hides stays stored, and is dropped once the record is mapped.
        const applied = await checkRequest(Class, asInput({ ...current, ...patch.value }));
        expect(applied.value, story).toEqual(whole.value);
      }
      expect(show(current)).toBe(before);
    }),
    runs(1000),
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(500);
});

/** The values in a record that only an admin can set, by their paths. */
function guardedIn(record, path = '') {
  if (typeof record !== 'object' || !record) return [];
  const declared = Reflect.getOwnMetadata(Symbol.for('param-mapper.declarations'), record.constructor)?.properties;
  return Object.entries(record).flatMap(([key, value]) => {
    const isGuarded = declared?.get(key)?.allowIf.length && value !== undefined;
    return isGuarded ? `${path}.${key}=${JSON.stringify(value)}` : guardedIn(value, `${path}.${key}`);
  });
}

it('lets no request of a member change a guarded value, at any depth', async () => {
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(updates(true), async ({ kind, inputs, changes }) => {
      const Class = kind.options.type;
      const current = await firstRecord(Class, inputs);
      fc.pre(!!current && guardedIn(current).length > 0);
      for (const [sent, partial] of [...changes, ...inputs].flatMap((it) => [true, false].map((flag) => [it, flag]))) {
        const result = await checkRequest(Class, sent, { current, partial, context: { isAdmin: false } });
        statuses.add(result.status);
        expect(result.ok).toBe(result.issues.length === 0);
        if (!result.ok) continue;
        const saved = Object.assign(new Class(), partial ? current : {}, result.value);
        expect(guardedIn(saved).sort(), show({ current, sent, partial })).toEqual(guardedIn(current).sort());
      }
    }),
    runs(400),
  );
  expect([...statuses].sort()).toEqual([200, 400, 403]);
});
