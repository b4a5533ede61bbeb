import { type MapOptions, settingsAtTop } from '../../../mapper/options.js';
import { coreOf, type MapperOption } from '../../mapper-option.js';
import type { Operation } from './document.js';
import { type Planned, routeAt } from './operations.js';
import type { OpenApiWriter } from './writer.js';

/** The options of a call that change what it takes. */
export type Taking = MapperOption & Pick<MapOptions, 'partial' | 'unknown' | 'strict'>;

/** One class that is mapped from a whole request. */
export interface Mapping {
  readonly dto: object;
  readonly options: Taking;
  /** It answers with problem details, and not in a way of the app's own. */
  readonly sendsProblems: boolean;
}

function plan({ dto, options: { mapper, partial, unknown, strict } }: Mapping): Planned {
  const core = coreOf(mapper);
  const root = core.planner.rootOf(dto);
  return { extent: {}, root, settings: settingsAtTop(root.plans, core.settingsFor({ partial, unknown, strict })) };
}

/** Adds to an operation what these classes take, and how they refuse. The params and the body that it has already stand. */
export function describeMappings(
  writer: OpenApiWriter,
  method: string,
  path: string,
  operation: Operation,
  mappings: readonly Mapping[],
): void {
  const stated = { parameters: [...(operation.parameters ?? [])], mediaTypes: [], hasBody: !!operation.requestBody };
  const planned = mappings.map(plan);
  const by = planned.filter((_, at) => mappings[at]?.sendsProblems);
  writer.describe(routeAt(method, path, operation), planned, stated, by.length ? { areProblems: true, by } : undefined);
}
