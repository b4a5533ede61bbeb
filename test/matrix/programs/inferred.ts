// Takes its types from decorator metadata, and must say so where there is none.
import { Constraint, Fields, Filter, mapRequest, Param, registerHandlers } from 'param-mapper';

class Customer {
  constructor(readonly id: string) {}
}
registerHandlers({ customer: (id) => new Customer(id) });

class Visit {
  @Param('customer') who!: Customer;
  @Fields('month', 'day', 'year') when!: Date;
  @Filter('trim') @Constraint('email') email!: string;
  @Param() guests!: number;
  @Param() smoking!: boolean;
}

mapRequest(Visit, 'customer=7&month=4&day=9&year=2027&email=+a@example.org&guests=3&smoking=false').then(
  (visit) => console.log(JSON.stringify(visit)),
  (error) => console.log(String(error)),
);
