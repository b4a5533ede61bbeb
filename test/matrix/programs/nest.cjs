const { Controller, Get, Module } = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const { Param } = require('param-mapper');
const { Mapped, ParamMapperModule } = require('param-mapper/nestjs');

class Search {}
Param({ type: Number })(Search.prototype, 'page');

class Searches {
  search(search) {
    return search;
  }
}
Mapped(Search)(Searches.prototype, 'search', 0);
Get()(Searches.prototype, 'search', Object.getOwnPropertyDescriptor(Searches.prototype, 'search'));
Controller()(Searches);

class App {}
Module({ imports: [ParamMapperModule.forRoot()], controllers: [Searches] })(App);

NestFactory.create(App, { logger: false }).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  console.log(await (await fetch(`${await app.getUrl()}/?page=2`)).text());
  await app.close();
});
