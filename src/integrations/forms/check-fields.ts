import { interpret } from '../../engine/interpreter.js';
import { checkOptionNames, mistake, unknownName } from '../../errors/definition-error.js';
import type { Issue } from '../../errors/message.js';
import type { ListSpec, Mappable } from '../../mapper/calls.js';
import { execute } from '../../mapper/execute.js';
import { CALL_OPTIONS, type MapOptions } from '../../mapper/options.js';
import { keysInParam } from '../../sources/names.js';
import type { Source } from '../../sources/source.js';
import { coreOf, type MapperOption } from '../mapper-option.js';
import { Focus, overlap } from './focus.js';

/**
 * The issues of these params alone, for a step of a wizard or a field that has lost focus. It reads what they need, and runs no
 * other rule. It gives no instance, since the rest is unchecked.
 */
export async function checkFields(
  dto: Mappable<object> | ListSpec,
  source: Source,
  names: readonly string[],
  options: MapOptions & MapperOption = {},
): Promise<Issue[]> {
  checkOptionNames('checkFields()', options, [...CALL_OPTIONS, 'mapper']);
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string'))
    mistake('checkFields()', "takes a list of params' names, such as ['email', 'lines[0].sku'].");
  const { mapper, ...call } = options;
  const core = coreOf(mapper);
  const whole = core.programFor(dto);
  const { root, found, wanted } = new Focus(whole.root, names);
  const known = whole.root.plans.flatMap((plan) => plan.names);
  for (const name of names) if (!found.has(name)) unknownName('checkFields()', 'param', name, new Set(known));
  const settings = core.settingsFor({ ...call, unknown: 'drop' });
  // The issues of what they need must not crowd out their own.
  const uncut = { ...settings, limits: { ...settings.limits, issues: Infinity } };
  const { issues } = await execute(
    { ...whole, root, engine: interpret, map: root.mapperFor(interpret) },
    source,
    uncut,
  );
  const isWanted = ({ param }: Issue): boolean => wanted.some((keys) => overlap(keys, keysInParam(param)));
  return issues.filter(isWanted).slice(0, Math.max(settings.limits.issues, 1));
}
