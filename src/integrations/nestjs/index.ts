import '../../foreign/plug-in.js';

import { install } from './install.js';

install();

export { Mapped } from './mapped.js';
export { type ParamMapperAsyncOptions, ParamMapperModule } from './module.js';
export type { MappedOptions, ParamMapperOptions } from './options.js';
export { ParamMapper } from './param-mapper.js';
export { MapperPipe } from './pipes.js';
