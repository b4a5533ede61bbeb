// Usage: node --expose-gc alone.js NAME. Trials that need a process to themselves. Each prints what it found.
import { setTimeout } from 'node:timers/promises';

const post = (body) =>
  new Request('http://localhost/', {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  });

async function classOf(type) {
  const { Param } = await import('param-mapper');
  class Form {}
  Param({ type })(Form.prototype, 'x');
  return Form;
}

async function heapMegabytes() {
  await setTimeout(10);
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

const TRIALS = {
  /** How many megabytes stay alive after bodies of nine each, whose results are kept. */
  async kept() {
    const { mapRequest } = await import('param-mapper');
    const [When, Text] = [await classOf(Date), await classOf(String)];
    const zones = Intl.supportedValuesOf('timeZone').filter((name) => name.length > 13);
    const padded = (x) => post(`x=${x}&pad=${'x'.repeat(9e6)}`);
    await mapRequest(When, post('x=2027-03-05T09:30Z[europe/oslo]'));
    const before = await heapMegabytes();
    const values = [];
    for (const zone of zones.slice(0, 4))
      values.push(
        await mapRequest(When, padded(`2027-03-05T09:30Z[${zone.toLowerCase()}]`)),
        await mapRequest(Text, padded(zone)),
      );
    return { values: values.length, megabytes: (await heapMegabytes()) - before };
  },

  /** class-validator is first imported when a class is in use already. */
  async lateImport() {
    const { checkRequestSync } = await import('param-mapper');
    const Text = await classOf(String);
    const before = checkRequestSync(Text, 'x=ab').ok;
    (await import('class-validator')).MaxLength(1)(Text.prototype, 'x');
    return [before, checkRequestSync(Text, 'x=ab').ok];
  },

  /** What a release that knew only handlers leaves for the other copies in its process. */
  async besideOlder() {
    globalThis[Symbol.for('param-mapper.handlers')] = { byName: new Map(), revision: 0 };
    const { mapRequestSync } = await import('param-mapper');
    return mapRequestSync(await classOf(String), 'x=a');
  },
};

console.log(JSON.stringify(await TRIALS[process.argv[2]]()));
