import { compile, compileHot } from '../engine/compiler/compile.js';
import { Heat } from '../engine/compiler/heat.js';
import { canGenerateCode } from '../engine/compiler/permission.js';
import { interpret } from '../engine/interpreter.js';
import type { Engine } from '../plan/plan.js';
import type { Program } from './execute.js';

export const bestEngine = (): Engine => (canGenerateCode() ? compile : interpret);

export function recompileWhenHot(program: Program): void {
  const { root, map, engine } = program;
  if (engine !== compile) return;
  const heat = new Heat();
  program.map = (input, run, depth, mode, tag) => {
    if (heat.rises()) Object.assign(program, { engine: compileHot, map: root.mapperFor(compileHot) });
    return map(input, run, depth, mode, tag);
  };
}
