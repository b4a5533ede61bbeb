// A program that compiled against the release 022fd58.
import {
  checkRequest,
  checkRequestSync,
  createMapper,
  type Issue,
  type MapOptions,
  type Mappable,
  type Mapper,
  mapRequest,
  mapRequestSync,
  Param,
  type ParamOptions,
  range,
  type Result,
  type Source,
  unionOf,
} from 'param-mapper';
import { formFields } from 'param-mapper/forms';
import { Mapped, ParamMapperModule } from 'param-mapper/nestjs';
import { type StandardSchema, toJsonSchema, toStandardSchema } from 'param-mapper/schema';

export class Order {
  @Param() note!: string;
}

export const order: Promise<Order> = mapRequest(Order, '');
export const stated: Result<Order> = checkRequestSync<Order>(Order, '', { partial: true });
export const either: Order = mapRequestSync(unionOf('kind', { order: Order }), {});

export const wrapped: Mapper['mapRequest'] = (dto, source, options) =>
  mapRequest(dto, source, { locale: 'de', ...options });
export const awaited: Mapper['checkRequest'] = async (dto, source) => await checkRequest(dto, source);
export const annotated: Mapper['mapRequest'] = <T extends object>(dto: Mappable<T>, source: Source): Promise<T> =>
  mapRequest(dto, source);
export const forTenant = (base: Mapper): Mapper => ({
  ...base,
  checkRequest: (dto, source, options) => base.checkRequest(dto, source, options),
  mapRequestSync: (...given) => base.mapRequestSync(...given),
  checkRequestSync: (dto, source) => base.checkRequestSync(dto, source),
});
export const passedOn = (...given: Parameters<typeof mapRequest>): ReturnType<typeof mapRequest> =>
  mapRequest(...given);
export const schemaOf: typeof toStandardSchema = (dto, options) => toStandardSchema(dto, options);
export const named = (name: string, options: ParamOptions): ReturnType<typeof Param> => Param(name, options);

export const plain: <T extends object>(dto: Mappable<T>, source: Source) => Promise<T> = createMapper().mapRequest;
export const target = (dto: Parameters<Mapper['mapRequest']>[0]): Mappable<object> => dto;
export const mapOrder = mapRequestSync<Order>;
export const note: string = mapOrder(Order, '').note;
export const checked = (result: Awaited<ReturnType<typeof checkRequest<Order>>>): Order | undefined => result.value;
export const schema: ReturnType<typeof toStandardSchema<Order>> = toStandardSchema(Order) as StandardSchema<Order>;

export const reworded = (inner: MapOptions['messages'], issue: Issue) =>
  typeof inner === 'function' ? inner(issue, 'label') : undefined;

export function statusOf(result: Result<Order>, instead: number) {
  let { status } = result;
  if (status === 400) status = instead;
  return status;
}
export const copied = (result: Result<Order>, status: number): Result<Order> => ({ ...result, status });

export const others = [
  range(1, 2),
  formFields(Order, stated),
  toJsonSchema(Order, { target: 'draft-07' }),
  Mapped(Order),
  ParamMapperModule.forRoot({ context: (request: unknown) => ({ request }) }),
].length;
