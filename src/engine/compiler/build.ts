import type { Build, Plan } from '../../plan/plan.js';
import { heldBy, isSettable, newInstance, setAbsent } from '../build.js';
import { Writer } from './code.js';

function generate(plan: Plan): Build {
  const writer = new Writer();
  const { js, join } = writer;
  const assignments = plan.properties.filter(isSettable).map(
    (
      property,
    ) => js`if ((outcome = outcomes[${property.index}]) === undefined) ${setAbsent}(instance, ${property}, mode);
      else instance[${property.key}] = ${heldBy}(${property}, outcome);`,
  );
  const instance = plan.isShared ? js`${newInstance}(${plan}, input)` : js`new ${plan.type}()`;
  return writer.build(js`function build(outcomes, input, mode) {
    const instance = ${instance};
    let outcome;
    ${join(assignments)}
    return instance;
  }`);
}

/** `build` for one class, for an object that has waited, or is partial. Many classes never need it, so it is made on first use. */
export function compileBuild(plan: Plan): Build {
  let build: Build | undefined;
  return (outcomes, input, mode) => (build ??= generate(plan))(outcomes, input, mode);
}
