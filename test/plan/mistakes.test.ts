import * as api from 'param-mapper';
import { split } from 'param-mapper/filters';
import { expect, it } from 'vitest';
import { holding, post } from '../support/outcome.js';

const {
  all,
  checkRequest,
  checkRequestSync,
  Constraint,
  count,
  createMapper,
  DefinitionError,
  Dto,
  enumOf,
  Fields,
  Filter,
  lazy,
  mapRequestSync,
  Param,
  pickOf,
  range,
  RequiredIf,
  RequiredWith,
  RequireSome,
  sameAs,
  unionOf,
} = api;

class Plain {}
class Address {
  @Param() street!: string;
  @Param() city!: string;
}

/** Maps `x=1` onto a class `Form` whose property `x` has these decorators. */
const decorated =
  (...decorators) =>
  (source = 'x=1', check = checkRequest) => {
    class Form {}
    for (const decorator of decorators) decorator(Form.prototype, 'x');
    return check(Form, source);
  };
const text = Param({ type: String });
const handlers = (given) => createMapper({ handlers: given }).checkRequest;

it.each([
  [decorated(Param()), /Form\.x has no known type: this compiler emits no decorator metadata\. Write @Param\(\{ type/],
  [
    () => {
      class Form {
        @Param() x!: string | number;
      }
      return checkRequest(Form, '');
    },
    /Form\.x has no known type: its metadata says only Object/,
  ],
  [
    () => {
      class Form {
        @Param() x!: string[];
      }
      return checkRequest(Form, '');
    },
    /Form\.x is a list of no known type/,
  ],
  [decorated(Param({ type: Plain })), /Form\.x has the type Plain, which has no mapped properties and no handler/],
  [decorated(Param({ type: Map })), /has the type Map/],
  [decorated(Param({ type: 'int' })), /unknown type "int"\. Known: integer/],
  [decorated(Param({ type: undefined })), /circular import/],
  [decorated(Param({ type: { A: 'a' } })), /enumOf\(TheEnum\)/],
  [decorated(Param({ type: [String, Number] })), /exactly one item type/],
  [decorated(Param({ type: String, optinal: true })), /unknown option "optinal"\. Known: .*optional/],
  [decorated(Param({ type: String, from: 'params' })), /unknown "from" value "params"/],
  [decorated(Param({ type: Number, locale: 'xx-nowhere!' })), /locale "xx-nowhere!" is not known/],
  [decorated(Param(String)), /wrong arguments/],
  [decorated(Param), /needs its brackets/],
  [decorated(text, text), /two @Param/],
  [decorated(Fields('a'), Fields('b')), /two @Fields/],
  [() => decorated(Param({ handler: 'nobody', optional: true }))(''), /unknown handler "nobody".*registerHandlers/],
  [decorated(Param({ handler: Plain })), /no load, loadMany or input/],
  [decorated(Param({ handler: { input: 'int' } })), /input is neither/],
  [decorated(Param({ handler: { loadMany: () => [] } })), /did not give a Map/],
  [decorated(Param({ handler: { needs: ['x'], load: String } })), /needs lead back to it/],
  [
    decorated(Param({ handler: lazy(async () => ({ needs: ['y'], load: String })) })),
    /lazy handler with needs or fields/,
  ],
  [decorated(Param({ handler: [{ fields: () => ['a'] }] })), /is a list, but its handler has fields/],
  [
    () =>
      decorated(Param({ type: Plain }))(
        '',
        handlers({ a: { type: Plain, load: () => 1 }, b: { type: Plain, load: () => 2 } }),
      ),
    /handlers a or b\. Say which/,
  ],
  [
    () => {
      class Form {
        @Param() x!: string;
      }
      return handlers({ x: () => 1 })(Form, '');
    },
    /declared as String, but a handler is registered as "x"/,
  ],
  [
    () => {
      class Form {
        @Param() x!: Address;
      }
      return handlers({ x: { type: Plain, load: () => 1 } })(Form, '');
    },
    /declared as Address/,
  ],
  [
    () =>
      decorated(Param({ type: unionOf('k', { a: Address }) }))('', handlers({ a: { type: Address, load: () => 1 } })),
    /Address in its union, but a handler loads/,
  ],
  [decorated(Param({ type: unionOf('k', { a: undefined }) })), /has no class for "a"/],
  [decorated(text, Filter('trimm')), /Form\.x has the unknown filter "trimm"\. Known: trim/],
  [decorated(text, Filter('constructor')), /unknown filter/],
  [decorated(text, Filter(5)), /neither a name nor a function/],
  [decorated(text, Filter(Number)), /filter that did not return text/],
  [
    decorated(
      Param({ type: [String] }),
      Filter(() => [1]),
    ),
    /text or a list of texts/,
  ],
  [decorated(text, Filter(split(','))), /is no list, but has the filter split/],
  [decorated(text, Filter('trim', { only: /x/ })), /\{ only \}/],
  [decorated(Param({ type: Address }), Filter('trim')), /no text to filter/],
  [decorated(text, Constraint('emial')), /unknown constraint "emial"/],
  [decorated(text, Constraint({ name: 'a' })), /no name, RegExp, function/],
  [
    decorated(
      text,
      Constraint(() => 'yes'),
    ),
    /answered with string\. Return true or false/,
  ],
  [
    decorated(
      text,
      Constraint(async () => null),
    ),
    /answered with null/,
  ],
  [decorated(text, Constraint(api.oneOfBy(() => 0, 'a'))), /answered with number/],
  [decorated(text, Constraint(range(1, 2))), /kind text, but its constraint range is for number/],
  [decorated(Param({ type: Number }), Constraint(/1/)), /kind number, but its constraint pattern/],
  [decorated(Param({ type: Number }), Constraint(api.oneOf('1'))), /kind number, but its constraint one_of/],
  [decorated(text, Constraint(count(1))), /is no list, but its constraint count/],
  [decorated(Param({ type: [String] }), Constraint(all(count(1), 'email'))), /both the whole list and its items/],
  [decorated(text, Constraint(sameAs('y'))), /unknown sibling "y"\. Known: x/],
  ...[
    [Boolean, 'true'],
    [BigInt, 1],
    [enumOf('card'), 'Card'],
  ].map(([type, value]) => [
    () => {
      class Form extends holding(type) {
        @RequiredIf('x', value) y?: string;
      }
      return checkRequest(Form, '');
    },
    /value that Form\.x can never hold/,
  ]),
  ...[
    [String, Date, api.before],
    [[String], [String], sameAs],
    [Number, BigInt, sameAs],
  ].map(([theirs, type, rule]) => [
    () => {
      class Form extends holding(theirs) {
        @Param({ type }) @Constraint(api.not(rule('x'))) y;
      }
      return checkRequest(Form, '');
    },
    /Form\.y cannot be compared with Form\.x/,
  ]),
  [decorated(Param({ type: [Address] }), Constraint(api.distinct())), /kind object, but its constraint distinct/],
  [decorated(Param({ type: Address, locale: 'de' })), /locale would do nothing/],
  [
    () => {
      class Form {
        @Fields('a', { type: () => Form }) x;
      }
      return checkRequest(Form, '');
    },
    /@Fields that lead back/,
  ],
  [decorated(text, RequiredWith('y')), /unknown sibling "y"/],
  [
    () => {
      class Form {
        @Param() a!: string;
        @RequiredIf('a', async () => true) b?: string;
      }
      return checkRequest(Form, 'a=1');
    },
    /Form\.b has a @RequiredIf whose test gave no boolean/,
  ],
  [decorated(Fields('month', 'dya', 'year', { type: Date })), /unknown date part "dya"/],
  [decorated(Fields('month', 'day', { type: Date })), /has no year/],
  [decorated(Fields('a', 'a', { type: Date })), /different names/],
  [decorated(Fields('a', { type: String })), /fill only a Date, a mapped class or a handler/],
  [decorated(Fields('street', 'town', { type: Address })), /unknown field "town"\. Known: street, city/],
  [decorated(Fields('street', { type: Address })), /no field for Address\.city, which is required/],
  [
    () => {
      @Constraint(sameAs('a'), { only: /year/ })
      class Form {
        @Param() a!: string;
        @Fields('year') b!: Date;
      }
      return checkRequest(Form, '');
    },
    /needs on its field year/,
  ],
  [
    decorated(Param({ type: holding(String, { from: 'query' }) })),
    /Holder\.x is pinned to the query, but its class is nested in Form\.x/,
  ],
  [
    decorated(Param({ type: String, from: 'route', optional: true })),
    /pinned to the route, but this source has none\. Pass the route option/,
  ],
  [decorated(Param({ type: String, from: 'header' })), /pinned to a header, but this source has none/],
  [
    () => {
      class Form {
        constructor(db) {
          db.open();
        }
        @Param() x!: string;
      }
      return checkRequest(Form, '');
    },
    /Form could not be made with no arguments \(TypeError/,
  ],
  [
    () => {
      class Api {
        show(@Param('id') _id) {}
      }
      return Api;
    },
    /Api\.show has param-mapper's @Param on an argument.*@nestjs\/common/,
  ],
  [
    () => {
      class Form {
        @Param() static x: string;
      }
      return Form;
    },
    /Form\.x cannot take @Param\. Put it on a public instance property/,
  ],
  [
    () => {
      class Form {
        @Param() x() {}
      }
      return Form;
    },
    /cannot take @Param/,
  ],
  [
    () => {
      class Form {
        @Param() get x() {
          return 1;
        }
      }
      return Form;
    },
    /cannot take @Param/,
  ],
  [() => text(Plain.prototype, '__proto__'), /cannot take @Param/],
  [decorated(Dto()), /Put it on the class/],
  [() => checkRequest(class Empty {}, ''), /Empty has no mapped properties/],
  [() => checkRequest({ x: 1 }, Address), /first argument must be a mapped class/],
  [() => checkRequest(pickOf(Address, ['town']), ''), /unknown mapped property "town"/],
  [() => checkRequest(Address, Promise.resolve({})), /is a promise\. Await it/],
  [() => checkRequest(Address, '', { timezone: 'UTC' }), /unknown option "timezone"/],
  [() => checkRequest(Address, '', { timeZone: 'Mars/Olympus' }), /timeZone "Mars\/Olympus" is not known/],
  [() => checkRequest(Address, '', { locale: 'zz' }), /locale "zz" is not known/],
  [() => checkRequest(Address, '', { unknown: 'strip' }), /"unknown" value "strip"/],
  [
    () =>
      mapRequestSync(
        holding(String, {}, () => Promise.reject(new Error('never unhandled'))),
        'x=1',
      ),
    /Holder\.x needs a promise.*Use await mapRequest\(\)/,
  ],
  [() => checkRequestSync(Address, post('{}', 'application/json')), /body needs a promise.*Use await checkRequest\(\)/],
  [() => createMapper({ limits: { size: 1 } }), /unknown option "size"/],
  [() => createMapper({ limits: { depth: -1 } }), /depth limit that is no whole number/],
  [() => Dto({ naming: 'camel' }), /"naming" value "camel"/],
  [() => range(9, 1), /lowest first/],
  [() => range(1, new Date()), /needs numbers/],
  [() => api.lt(NaN), /needs numbers/],
  [() => api.ge('soon'), /needs numbers/],
  [() => api.gt(undefined), /needs numbers/],
  [() => api.length(5, 2), /lowest first/],
  [() => api.minLength(1.5), /whole numbers/],
  [() => count(-1), /from zero up/],
  [() => api.fileType('png'), /needs media types/],
  [() => api.or(), /at least one/],
  [() => Filter(), /one or more filters/],
  [() => enumOf(), /one or more strings/],
  [() => unionOf('kind', {}), /one or more classes/],
  [() => RequireSome(3, 'a', 'b'), /cannot ask for 3/],
])('case %# is a DefinitionError that says %2$s', async (attempt, message) => {
  const error = await (async () => attempt())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toMatch(message);
});

it('keeps no half-made plan after a mistake', async () => {
  class Parent {
    @Param({ type: () => Child, optional: true }) child;
    @Filter('nope') name!: string;
  }
  class Child {
    @Param({ type: () => Parent, optional: true }) parent;
  }
  for (const Class of [Parent, Child, Parent])
    await expect(checkRequest(Class, '')).rejects.toThrow(/Parent\.name has the unknown filter/);
});

it('takes a type from the initial value where there is no metadata', async () => {
  class Form {
    size = 5;
    flag = true;
  }
  for (const key of ['size', 'flag']) Param()(Form.prototype, key);
  expect({ ...mapRequestSync(Form, 'size=7&flag=false') }).toEqual({ size: 7, flag: false });
});
