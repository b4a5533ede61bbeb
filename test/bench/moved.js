// A ten-property class that keeps its class-validator rules: through ValidationPipe, and as ours.
import assert from 'node:assert/strict';
import { ValidationPipe } from '@nestjs/common';
import { Dto, mapRequest } from 'param-mapper';
import { validatorClassMaker } from './contenders.js';
import { inProcess, quickest, rounded, ROUNDS } from './timing.js';
import { MEMBER, member } from './workloads.js';

async function measure(variant) {
  const Class = (await validatorClassMaker())(MEMBER);
  const pipe = new ValidationPipe({ transform: true, whitelist: true });
  if (variant === 'ours') Dto()(Class);
  const call =
    variant === 'ours'
      ? (body) => mapRequest(Class, body)
      : (body) => pipe.transform(body, { type: 'body', metatype: Class });
  const body = JSON.parse(JSON.stringify(member(1)));
  assert.equal((await call(body)).age, 21);
  await assert.rejects(call({ ...body, age: '1' }));
  return quickest(() => call(body), 1500);
}

if (process.argv[2]) {
  console.log(await measure(process.argv[2]));
} else {
  const best = (variant) => Math.min(...Array.from({ length: ROUNDS }, () => inProcess(import.meta.url, [variant])));
  const [pipe, ours] = [best('pipe'), best('ours')];
  console.table({
    'ValidationPipe (ns)': rounded(pipe),
    'with @Dto() (ns)': rounded(ours),
    ratio: rounded(pipe / ours),
  });
}
