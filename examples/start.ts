import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkRequest, Constraint, Fields, Filter, Param, range, registerHandlers } from 'param-mapper';
import { Customer, openDatabase } from './shop/database.js';
import { customerHandler } from './shop/handlers.js';

const db = await openDatabase();
registerHandlers({ customer: customerHandler(db) });

@Filter('trim')
class OrderForm {
  @Param() customer!: Customer;
  @Fields('month', 'day', 'year') delivery!: Date;
  @Filter('lc') @Constraint('email') email!: string;
  @Param({ type: 'integer' }) @Constraint(range(1, 99)) quantity = 1;
  @Param({ type: 'checkbox' }) gift!: boolean;
}

const server = createServer(async (request, response) => {
  const result = await checkRequest(OrderForm, request);
  if (result.ok) console.log(result.value);
  else console.table(result.issues, ['param', 'code', 'message']);
  response.writeHead(result.status).end();
});
await once(server.listen(0, '127.0.0.1'), 'listening');

async function send(title: string, form: string): Promise<void> {
  console.log(`\n${title}: POST ${form}\n`);
  const { port } = server.address() as AddressInfo;
  const response = await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body: new URLSearchParams(form) });
  console.log(`Answered ${response.status}`);
}

await send('A good form', 'customer=1&month=4&day=9&year=2027&email=+Orders@Harbour.example&gift=on&admin=true');
await send('A bad form', 'customer=99&month=2&day=30&year=2027&email=nobody&quantity=100');

server.close();
await db.close();
