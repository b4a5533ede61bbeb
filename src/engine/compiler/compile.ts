import { Fault, NoValue } from '../../errors/fault.js';
import type { ObjectShape, Plan, Property, Step } from '../../plan/plan.js';
import { childOf, type Input } from '../../sources/groups.js';
import { ScannedQuery } from '../../sources/query.js';
import { BLANK } from '../outcome.js';
import { type Engine, type MapObject, modeWithin, PARTIAL, REJECT } from '../run.js';
import { checkInstance, settle } from '../settle.js';
import { takeStep } from '../steps.js';
import { unknownNames } from '../unknown.js';
import { openObject } from '../values.js';
import { type Code, Writer } from './code.js';
import { isInline, laneFor } from './values.js';

// A compiled function holds no rule of its own. For common input it calls the rules directly, where the optimiser can
// inline them; for anything else it takes the interpreter's step. `v3` is the outcome of the property with index 3.

/** Reads one param of one plain name, and nothing else. */
const isDirect = ({ shape, fieldSet, from, transform, isPartial, param }: Property): boolean =>
  !!shape && !fieldSet && !from && !transform && !isPartial && param.keys.length === 1 && !param.isStem;

const slotsOf = (input: Input, names: readonly string[]): readonly unknown[] =>
  input instanceof ScannedQuery && input.names === names ? input.slots : names.map((name) => childOf(input, name));

function readCode({ js, join }: Writer, plan: Plan): Code {
  const direct = plan.properties.filter(isDirect).map(({ index, param }) => ({ index, name: param.keys[0]! }));
  const open = js`if ((input = ${openObject}(${plan}, input, run, depth)) instanceof ${Fault}) return input;`;
  if (!direct.length) return open;
  // A plain object's property is its own unless Object.prototype has one of that name. The optimiser answers both
  // questions at no cost, once `in` has shown it the object's shape.
  const isPlain = js`(${direct[0]!.name} in input, ${Object.getPrototypeOf}(input) === ${Object.prototype})`;
  const isOwn = join(
    direct.map(({ name }) => js`${Object.prototype}[${name}] === undefined`),
    ' && ',
  );
  return js`${plan.hasNesting ? js`if (depth > 0) { ${open} }` : js``}
    if (${isPlain} && ${isOwn} && depth <= settings.limits.depth) {
      ${join(direct.map(({ index, name }) => js`v${index} = input[${name}];`))}
    } else {
      ${plan.hasNesting ? js`` : open}
      const slots = ${slotsOf}(input, ${plan.names});
      ${join(direct.map(({ index, name }) => js`v${index} = slots[${plan.names.indexOf(name)}];`))}
    }`;
}

function stepCode(writer: Writer, plan: Plan, step: Step, functionFor: (shape: ObjectShape) => MapObject): Code {
  const { js, join } = writer;
  const { property, needs } = step;
  const v = js`v${property.index}`;
  const needed = needs.map(({ index }) => js`v${index}`);
  const take = takeStep.bind(undefined, plan, step);
  const shared = js`if ((${v} = ${take}(${v}, [${join(needed, ', ')}], input, run, depth, mode)) instanceof ${NoValue}) rough = true;`;

  if (step.part === 'checks') {
    const checks = property.laterChecks.filter(isInline);
    const isList = property.shape?.kind === 'list';
    if (checks.length < property.laterChecks.length || checks.some(({ wholeList }) => wholeList !== isList))
      return shared;
    const areValues = [v, ...needed].map(
      (it) => js`${it} !== undefined && ${it} !== null && !(${it} instanceof ${NoValue})`,
    );
    const values = join(
      needs.map(({ key, index }) => js`${key}: v${index}`),
      ', ',
    );
    const tests = checks.map(
      ({ rule, fault }) => js`if (!${rule.test}(${v}, { values: { ${values} } })) { ${v} = ${fault}; rough = true; }`,
    );
    return js`if (${join(areValues, ' && ')}) { ${join(tests, ' else ')} } else ${shared}`;
  }

  const lane = isDirect(property) && laneFor({ writer, property, functionFor }, property.shape!, v);
  if (!lane) return shared;
  const mayBeLeft = !property.isRequired && !property.isCheckbox;
  const otherwise = mayBeLeft ? js`if (${v} !== undefined) { ${shared} }` : shared;
  // What a list of nothing but blanks means depends on the property, so the shared step reads it again.
  const blanks =
    property.shape!.kind === 'list'
      ? js`if (${v} === ${BLANK}) ${v} = ${take}(${v}, [], input, run, depth, mode);`
      : js``;
  return js`if (${lane.when}) { ${lane.code} ${blanks} } else ${otherwise}`;
}

function generate(plan: Plan, functionFor: (shape: ObjectShape) => MapObject): MapObject {
  const writer = new Writer();
  const { js, join } = writer;
  const slots = join(
    plan.properties.map(({ index }) => js`v${index}`),
    ', ',
  );
  const settled = js`${settle}(${plan}, [${slots}], input, run, depth, mode, tag)`;
  const assignments = plan.properties.map(
    ({ key, index, isRequired }) =>
      js`${isRequired ? js`` : js`if (v${index} !== undefined) `}instance[${key}] = v${index};`,
  );
  const finish = js`
    if (rough || mode & ${PARTIAL} || (mode & ${REJECT} && ${unknownNames}(${plan}, input, run, depth, tag).length > 0)) return ${settled};
    const instance = new ${plan.type}();
    ${join(assignments)}
    return ${plan.checks.length ? js`${checkInstance}(${plan}, instance, [${slots}], input, run, mode)` : js`instance`};`;
  return writer.run(js`function mapObject(input, run, depth, mode, tag) {
    const settings = run.settings;
    let code, rough = false${plan.properties.length ? js`, ${slots}` : js``};
    ${readCode(writer, plan)}
    ${plan.unknown ? js`mode = ${modeWithin}(${plan}, mode);` : js``}
    ${join(plan.steps.map((step) => stepCode(writer, plan, step, functionFor)))}
    ${plan.hasLateRules ? js`return ${settled};` : finish}
  }`);
}

const compiled = new WeakMap<Plan, MapObject>();

/** The default engine: one specialised function for each class. */
export const compile: Engine = (plan) => {
  if (!compiled.has(plan)) {
    // What a class that refers to itself calls.
    compiled.set(plan, (input, run, depth, mode, tag) => finished(input, run, depth, mode, tag));
    const finished: MapObject = generate(plan, (shape) => compile(shape.plan));
    compiled.set(plan, finished);
  }
  return compiled.get(plan)!;
};
