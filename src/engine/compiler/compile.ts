import { Fault } from '../../errors/fault.js';
import type { Plan } from '../../plan/plan.js';
import { childOf, type Input } from '../../sources/groups.js';
import { ScannedQuery } from '../../sources/query.js';
import { GROUP_WORDS, spend } from '../../sources/limits.js';
import { ParamTree } from '../../sources/tree.js';
import { type Engine, type MapObject, modeWithin, PARTIAL, REJECT } from '../run.js';
import { checkInstance, settle } from '../settle.js';
import { unknownNames } from '../unknown.js';
import { openObject } from '../values.js';
import { type Code, Writer } from './code.js';
import { laneFor, noted } from './lanes.js';
import { compileStep, isDirect } from './steps.js';

// A class's function only reads the params, calls a function for each step, and fills the instance. That keeps it quick
// to make and to optimise. In it, `v3` is first the param and then the outcome of the property with the index 3.

/** A class this small is quick to optimise with its lanes written in place, and is often the item of a long list. */
const MAX_STEPS_IN_PLACE = 4;

const slotsOf = (input: Input, names: readonly string[]): readonly unknown[] =>
  input instanceof ScannedQuery && input.names === names ? input.slots : names.map((name) => childOf(input, name));

function readCode({ js, join }: Writer, plan: Plan): Code {
  const direct = plan.properties.filter(isDirect).map(({ index, param }) => ({ index, name: param.keys[0]! }));
  const open = js`if (depth > 0 && (input = ${openObject}(${plan}, input, run, depth)) instanceof ${Fault}) return ${noted}(input, run);`;
  if (!direct.length) return open;
  // A plain object's property is its own unless Object.prototype has one of that name. The optimiser answers both
  // questions at no cost, once `in` has shown it the object's shape.
  const isPlain = js`(${direct[0]!.name} in input, ${Object.getPrototypeOf}(input) === base)`;
  const isOwn = join(
    direct.map(({ name }) => js`base[${name}] === undefined`),
    ' && ',
  );
  return js`${plan.hasNesting ? open : js``}
    const base = ${Object.prototype};
    if (${isPlain} && ${isOwn} && depth <= run.settings.limits.depth) {
      ${join(direct.map(({ index, name }) => js`v${index} = input[${name}];`))}
    } else {
      ${plan.hasNesting ? js`` : open}
      const slots = ${slotsOf}(input, ${plan.names});
      ${join(direct.map(({ index, name }) => js`v${index} = slots[${plan.names.indexOf(name)}];`))}
    }`;
}

function generate(plan: Plan): MapObject {
  const writer = new Writer();
  const { js, join } = writer;
  const slots = join(
    plan.properties.map(({ index }) => js`v${index}`),
    ', ',
  );
  const steps = plan.steps.map((step) => {
    const own = js`v${step.property.index}`;
    const given = [js`${own}, input, run, depth, mode`, ...step.needs.map(({ index }) => js`v${index}`)];
    const call = js`${own} = ${compileStep(plan, step, compile)}(${join(given, ', ')});`;
    const { property, part } = step;
    const isInPlace =
      plan.steps.length <= MAX_STEPS_IN_PLACE &&
      part === 'value' &&
      isDirect(property) &&
      property.shape!.kind === 'scalar';
    const lane = isInPlace && laneFor({ writer, property, compile }, property.shape!, own);
    return lane ? js`if (${lane.when}) { ${lane.code} } else ${call}` : call;
  });
  const settled = js`return ${noted}(${settle}(${plan}, [${slots}], input, run, depth, mode, tag), run);`;
  const assignments = plan.properties.map(
    ({ key, index, isRequired }) =>
      js`${isRequired ? js`` : js`if (v${index} !== undefined) `}instance[${key}] = v${index};`,
  );
  const finish = js`
    if (run.setbacks !== before || mode & ${PARTIAL} || (mode & ${REJECT} && ${unknownNames}(${plan}, input, run, depth, tag).length > 0)) ${settled}
    const instance = new ${plan.type}();
    ${join(assignments)}
    return ${plan.checks.length ? js`${noted}(${checkInstance}(${plan}, instance, [${slots}], input, run, mode), run)` : js`instance`};`;
  return writer.build(js`function mapObject(input, run, depth, mode, tag) {
    let code, before = run.setbacks${plan.properties.length ? js`, ${slots}` : js``};
    ${readCode(writer, plan)}
    ${spend}(${plan.properties.length} + (input instanceof ${ParamTree} ? ${GROUP_WORDS} : 0), run);
    ${plan.unknown ? js`mode = ${modeWithin}(${plan}, mode);` : js``}
    ${join(steps)}
    ${plan.hasLateRules ? settled : finish}
  }`);
}

const compiled = new WeakMap<Plan, MapObject>();

/** The default engine: one specialised function for each class. */
export const compile: Engine = (plan) => {
  if (!compiled.has(plan)) {
    // What a class that refers to itself calls.
    compiled.set(plan, (input, run, depth, mode, tag) => finished(input, run, depth, mode, tag));
    const finished = generate(plan);
    compiled.set(plan, finished);
  }
  return compiled.get(plan)!;
};
