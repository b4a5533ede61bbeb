// States every type, so it needs no decorator metadata.
import {
  checkRequestSync,
  Constraint,
  defineHandler,
  Fields,
  Filter,
  mapRequest,
  Param,
  range,
  registerHandlers,
} from 'param-mapper';

class Customer {
  constructor(readonly id: number) {}
}
registerHandlers({
  customer: defineHandler({ type: Customer, input: 'integer', load: async (id) => new Customer(id) }),
});

class Line {
  @Param({ type: 'integer' }) @Constraint(range(1, 9)) qty!: number;
}

@Filter('trim')
class Base {
  @Param('customer') who!: Customer;
  @Param({ type: String }) @Filter((text) => `${text}1`) name!: string;
}

class Visit extends Base {
  @Filter((text) => `${text}2`) @Filter((text) => `${text}3`) override name: string = '';
  @Fields('month', 'day', 'year', { type: Date }) when!: Date;
  @Param({ type: [() => Line] }) lines!: Line[];
  @Param() size = 20;
  @Param({ type: Boolean, optional: true }) smoking?: boolean;
}

void mapRequest(Visit, 'customer=7&name=+a+&month=4&day=9&year=2027&lines[0][qty]=2&admin=1').then((visit) => {
  const { who, name, when, lines, size, smoking } = visit;
  const patch = checkRequestSync(Visit, 'smoking=false', { partial: true }).value;
  const codes = checkRequestSync(Line, 'qty=0').issues.map(({ code }) => code);
  console.log(
    JSON.stringify([
      who instanceof Customer && lines[0] instanceof Line,
      who,
      name,
      when,
      lines,
      size,
      smoking,
      patch,
      codes,
    ]),
  );
});
