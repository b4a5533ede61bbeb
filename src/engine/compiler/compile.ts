import { Fault } from '../../errors/fault.js';
import { NULL } from '../../errors/outcome.js';
import { EXACT, modeWithin, PARTIAL, REJECT } from '../../plan/mode.js';
import type { Engine, MapObject, Plan, Run, Step } from '../../plan/plan.js';
import { FormText } from '../../sources/form-text.js';
import { childOf, type Input, ParamGroup } from '../../sources/input.js';
import type { ParamName } from '../../sources/names.js';
import { spend, WORK } from '../../sources/work.js';
import { isSettable, setAbsent } from '../build.js';
import { interpret } from '../interpreter.js';
import { openObject, spendOn } from '../objects.js';
import { checkInstance, settle } from '../settle.js';
import { unknownNames } from '../unknown.js';
import { compileBuild } from './build.js';
import { type Code, onlyIf, Writer } from './code.js';
import { counted } from './fast-path.js';
import { compileStep, fastStep, isDirect, slowStep } from './steps.js';

// A class's function only reads the params, calls a function for each step, and fills the instance. That keeps it quick
// to make and to optimise. In it, `v3` is first the param and then the outcome of the property with the index 3.
// Its last argument, `isRaw`, lets generated code pass any object, which it then opens only if that is not a plain one.
// If that holds no params, it gives `undefined`, and the caller takes the interpreter's way.

/**
 * Up to how many steps a class has its fast paths written into it. A small one is quick to optimise so, and is often the
 * item of a long list. A hot one earns the wait, unless it is so large that V8 would never optimise it.
 */
const MAX_INLINED_STEPS = { cold: 4, hot: 40 };

interface Tier {
  readonly engine: Engine;
  readonly mostInlined: number;
}

/** What was sent under each of the `names`. Only the `wanted` ones are sure to be read: others may have to be read in another way. */
function slotsOf(input: Input, names: readonly string[], wanted: (ParamName | undefined)[]): readonly unknown[] {
  if (input instanceof FormText && input.names === names) return input.slots;
  return names.map((name, index) => wanted[index] && childOf(input, name, wanted[index].readAs));
}

function readCode({ js, join }: Writer, plan: Plan): Code {
  const direct = plan.properties
    .filter(isDirect)
    .flatMap(({ index, param }) => param.keys.map((name) => ({ index, name, param })));
  const open = js`if (isRaw === true && (input = ${openObject}(input, ${plan}, { run, depth, mode })) instanceof ${Fault}) return undefined;`;
  const charge = js`${spendOn}(input, ${plan.properties.length}, run);`;
  const [first] = direct;
  if (!first) return js`${open} ${charge}`;
  // A plain object's property is its own unless Object.prototype has one of that name. The optimiser answers both
  // questions at no cost, once `in` has shown it the object's shape.
  const isPlain = js`(${first.name} in input, ${Object.getPrototypeOf}(input) === base)`;
  const params = new Map(direct.map(({ name, param }) => [name, param]));
  const wanted = plan.names.map((name) => params.get(name));
  // Two properties may read one name, each in its own way.
  const slot = (name: string, { readAs }: ParamName): Code =>
    readAs === params.get(name)?.readAs
      ? js`slots[${plan.names.indexOf(name)}]`
      : js`${childOf}(input, ${name}, ${readAs})`;
  const areOwn = direct.map(({ name }) => js`base[${name}] === undefined`);
  return js`${onlyIf(plan.hasNesting, open)}
    const base = ${Object.prototype};
    if (${isPlain} && ${join(areOwn, ' && ')} && depth <= run.limits.depth) {
      if ((run.spareWork -= ${plan.properties.length * WORK.value}) < 0) ${spend}(run, 0);
      ${join(direct.map(({ index, name }) => js`v${index} = input[${name}];`))}
    } else {
      ${onlyIf(!plan.hasNesting, open)}
      ${charge}
      const slots = ${slotsOf}(input, ${plan.names}, ${wanted});
      ${join(direct.map(({ index, name, param }) => js`v${index} = ${slot(name, param)};`))}
    }`;
}

function stepCode(writer: Writer, step: Step, plan: Plan, { engine, mostInlined }: Tier): Code {
  const { js, join } = writer;
  const { property, needs } = step;
  const variable = js`v${property.index}`;
  const needed = needs.map(({ index }) => js`v${index}`);
  const given = join([js`${variable}, input, run, depth, mode`, ...needed], ', ');
  const scope = { writer, compile: engine, property, variable, level: 0 };
  const taking = (by: unknown): Code => js`${variable} = ${by}(${given});`;
  if (plan.steps.length > mostInlined) return taking(compileStep(plan, step, engine));
  const slow = taking(slowStep(plan, step));
  return fastStep(step, scope, needed, slow) ?? slow;
}

/** Makes a test that holds only for a plain object with no unknown names. For any other, `unknownNames` has the say. */
function knowsAllKeys(plan: Plan): (input: Input, run: Run) => boolean {
  const writer = new Writer();
  const { js, join } = writer;
  const isOther = plan.properties.filter(isDirect).map(({ param }) => js`key !== ${param.text}`);
  const code = js`function knowsAllKeys(input, run) {
    if (input instanceof ${ParamGroup} || run.sent.parts) return false;
    for (const key in input) if (${join([js`true`, ...isOther], ' && ')}) return false;
    return true;
  }`;
  let test: ReturnType<typeof knowsAllKeys> | undefined;
  return (input, run) => (test ??= writer.build<ReturnType<typeof knowsAllKeys>>(code))(input, run);
}

function finishCode({ js, join }: Writer, plan: Plan, outcomes: Code): Code {
  const build = compileBuild(plan);
  const object = js`{ plan: ${plan}, input, run, depth, mode, tag, view: undefined, build: ${build} }`;
  const settled = js`return ${counted}(${settle}([${outcomes}], ${object}), run);`;
  if (plan.hasLateRules || plan.isShared) return settled;

  const hasUnknown = js`mode & ${REJECT} && !${knowsAllKeys(plan)}(input, run) && ${unknownNames}(${object}).length > 0`;
  const assignments = plan.properties.filter(isSettable).map((property) => {
    const { key, index, presence } = property;
    const mayBeNull = presence.isNullable || presence.byRules;
    const assign = js`instance[${key}] = ${onlyIf(mayBeNull, js`v${index} === ${NULL} ? null :`)} v${index};`;
    if (presence.isRequired && !presence.byRules) return assign;
    return js`if (v${index} !== undefined) ${assign} else if (mode & ${EXACT}) ${setAbsent}(instance, ${property}, mode);`;
  });
  const checked = js`return ${counted}(${checkInstance}(instance, [${outcomes}], ${object}), run);`;
  return js`if (run.nonValues !== before || mode & ${PARTIAL} || (${hasUnknown})) ${settled}
    const instance = new ${plan.type}();
    ${join(assignments)}
    ${onlyIf(plan.whole.laterChecks.length, checked)}
    return instance;`;
}

function generate(plan: Plan, tier: Tier): MapObject {
  const writer = new Writer();
  const { js, join } = writer;
  const variables = plan.properties.map(({ index }) => js`v${index}`);
  return writer.build(js`function mapObject(input, run, depth, mode, tag, isRaw) {
    let ${join([js`code, before = run.nonValues`, ...variables], ', ')};
    ${readCode(writer, plan)}
    ${onlyIf(plan.unknown ?? plan.strict !== undefined, js`mode = ${modeWithin}(${plan}, mode);`)}
    ${join(plan.steps.map((step) => stepCode(writer, step, plan, tier)))}
    ${finishCode(writer, plan, join(variables, ', '))}
  }`);
}

function compiler(mostInlined: number): Engine {
  const compiled = new WeakMap<Plan, MapObject>();
  return function engine(plan) {
    if (plan.isScoped) return interpret(plan);
    const known = compiled.get(plan);
    if (known) return known;
    // What a class that refers to itself calls.
    compiled.set(plan, (...given) => finished(...given));
    const finished = generate(plan, { engine, mostInlined });
    compiled.set(plan, finished);
    return finished;
  };
}

/** The default engine: one specialised function for each class. */
export const compile = compiler(MAX_INLINED_STEPS.cold);

/** The same, for a class that is called often. */
export const compileHot = compiler(MAX_INLINED_STEPS.hot);
