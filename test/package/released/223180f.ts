// A program that compiled against the release 223180f.
import { Hono } from 'hono';
import {
  checkRequest,
  checkRequestSync,
  createMapper,
  type Issue,
  type ListSpec,
  type MapOptions,
  type Mapper,
  mapRequest,
  mapRequestSync,
  Param,
  recordOf,
  type Result,
  type Source,
  type ValueOf,
} from 'param-mapper';
import { type Catalogue, de, en } from 'param-mapper/messages';
import { type StandardSchema, toStandardSchema } from 'param-mapper/schema';

export class Order {
  @Param() note!: string;
}

export const orders: Promise<Order[]> = mapRequest([Order], []);
export const notes: string[] = mapRequestSync([Order], []).map(({ note }) => note);
export const grid: number | undefined = checkRequestSync([['integer']], []).value?.[0]?.[0];
export const labels: Record<string, string>[] = createMapper().mapRequestSync([recordOf(String)], []);
export const stated: Promise<Order[]> = mapRequest<readonly [typeof Order]>([Order], []);
export const schema: StandardSchema<Order[]> = toStandardSchema([Order]);

export const mapList = <const List extends ListSpec>(list: List, source: Source): Promise<ValueOf<List>> =>
  mapRequest(list, source);
export const checkList = <List extends ListSpec>(mapper: Mapper, list: List): Promise<Result<ValueOf<List>>> =>
  mapper.checkRequest(list, []);
export const mapOrders = mapRequestSync<readonly [typeof Order]>;
export const count: number = mapOrders([Order], []).length;

export const app = new Hono().post('/', async (c) => c.html('', (await checkRequest(Order, c)).status));
export const isRefused = ({ status }: Result<Order>): boolean => status === 400 || status >= 413;
export const withStatus = (result: Result<Order>, status: 200 | 422): Result<Order> => ({ ...result, status });

export const worded: MapOptions['messages'] = (issue, label, context: { tenant: string }) =>
  context.tenant + label + issue.code;
export const reworded = (inner: MapOptions['messages'], issue: Issue) =>
  typeof inner === 'function' ? inner(issue, 'label', {}) : undefined;

export const own: Catalogue = { ...de, 'limit:nesting': 'Zu viel.', 'limit:files': 'Zu viele.' };
export const textOf = (key: keyof Catalogue): string => en[key];
export const messages: MapOptions['messages'] = own;
