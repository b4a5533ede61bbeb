// Prints how an app answers for classes that Nest's mapped types have made.
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as plain from '@nestjs/mapped-types';
import { ExpressAdapter } from '@nestjs/platform-express';
import * as swagger from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { Constraint, Param, range } from 'param-mapper';
import 'param-mapper/nestjs';

class Small {}
Param({ type: 'integer' })(Small.prototype, 'n');
Constraint(range(1, 9))(Small.prototype, 'n');

class Named {}
Param({ type: String })(Named.prototype, 'name');
Transform(({ value }) => `${value}!`)(Named.prototype, 'name');

const copiesBy = ({ PartialType, PickType, IntersectionType }) => [
  PartialType(Small),
  PickType(Small, ['n']),
  IntersectionType(Named, Small),
];
const types = [Small, ...copiesBy(plain), ...copiesBy(swagger)];

const controllers = types.map((type, index) => {
  class Route {
    take(body) {
      return body;
    }
  }
  Reflect.defineMetadata('design:paramtypes', [class extends type {}], Route.prototype, 'take');
  Body()(Route.prototype, 'take', 0);
  Post()(Route.prototype, 'take', Object.getOwnPropertyDescriptor(Route.prototype, 'take'));
  Controller(String(index))(Route);
  return Route;
});
class App {}
Module({ controllers })(App);

async function main() {
  const app = await NestFactory.create(App, new ExpressAdapter(), { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  const ask = async (index, data) => {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(data) };
    const response = await fetch(`${await app.getUrl()}/${index}`, init);
    return response.ok ? response.json() : response.status;
  };
  const bodies = [{ n: 99, name: 'a' }, { n: '2', name: 'a', admin: true }, {}];
  const answers = types.map((_, index) => Promise.all(bodies.map((body) => ask(index, body))));
  console.log(JSON.stringify(await Promise.all(answers)));
  await app.close();
}
main().catch((error) => console.log(String(error)));
