import { checkOptionNames } from '../../errors/definition-error.js';
import type { Mapper } from '../../mapper/calls.js';
import type { Core } from '../../mapper/core.js';
import type { Program } from '../../mapper/execute.js';
import { paramProgram, valueOf } from '../../mapper/mapper.js';
import { CALL_OPTIONS, type MapOptions } from '../../mapper/options.js';
import type { MapResult } from '../../result/result.js';
import { type Source, viewRequest } from '../../sources/source.js';
import type { NestModule } from './internals.js';
import { NestMapper } from './nest-mapper.js';
import { callByHand, HTTP } from './transports.js';

/**
 * Maps outside a route, as in a job, for the rows of a file or in a test. `ParamMapperModule` provides it, with the
 * module's options and with handlers from Nest's injection.
 */
export abstract class ParamMapper {
  /** Maps a source to an instance. It rejects with a `RequestError` if the source has issues. */
  abstract readonly mapRequest: Mapper['mapRequest'];
  /** Maps a source to a `Result`. Bad input never makes it reject. */
  abstract readonly checkRequest: Mapper['checkRequest'];
  /** Reads one param with no class: what the handler of that name gives, else its text; `undefined` if it is absent. */
  abstract readonly mapParam: Mapper['mapParam'];
}

export function paramMapperFor(module: NestModule): ParamMapper {
  async function check(program: (core: Core) => Program, source: Source, options: MapOptions = {}): Promise<MapResult> {
    checkOptionNames('The call', options, CALL_OPTIONS);
    const call = viewRequest(source) ? HTTP.callOf([source]) : callByHand();
    const mapper = NestMapper.of(module, HTTP);
    return (await mapper.map({ program, source: () => source }, call, { ...options, result: true })) as MapResult;
  }
  const checkRequest = (dto: object, source: Source, options?: MapOptions): Promise<MapResult> =>
    check((core) => core.programFor(dto), source, options);

  const calls: Record<keyof ParamMapper, (dto: never, source: Source, options?: MapOptions) => unknown> = {
    checkRequest,
    mapRequest: async (dto, source, options) => valueOf(await checkRequest(dto, source, options)),
    async mapParam(name: string, source, options) {
      const result = await check((core) => paramProgram(core, name), source, { ...options, unknown: 'drop' });
      return Object.values(valueOf(result))[0];
    },
  };
  return calls as ParamMapper;
}
