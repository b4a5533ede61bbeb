import type { Mapper } from '../mapper/calls.js';
import type { Core } from '../mapper/core.js';
import { CORE, defaultMapper } from '../mapper/mapper.js';

/** For classes that use a mapper's own names. */
export interface MapperOption {
  /** The mapper, from `createMapper`, whose handlers, filters, constraints and default options apply. */
  readonly mapper?: Mapper;
}

export const coreOf = (mapper: Mapper = defaultMapper()): Core => Reflect.get(mapper, CORE) as Core;
