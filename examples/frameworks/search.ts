import { Constraint, enumOf, Filter, maxLength, Param, range } from 'param-mapper';

export class Search {
  @Param({ from: 'route' }) shop!: string;
  @Filter('trim') @Constraint(maxLength(100)) q!: string;
  @Param({ type: 'integer' }) @Constraint(range(1, 1000)) page = 1;
  @Param({ type: enumOf('price', 'name') }) sort: 'price' | 'name' = 'name';
  @Param({ type: [String] }) tags: string[] = [];
}
