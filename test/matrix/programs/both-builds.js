// Each part comes from one build, and is used by the other.
import { createRequire } from 'node:module';
import * as esm from 'param-mapper';
import { dollars } from 'param-mapper/filters';
import { formFields } from 'param-mapper/forms';

const cjs = createRequire(import.meta.url)('param-mapper');

class Form {}
esm.registerHandlers({ who: (id) => ({ id }) });
esm.Param()(Form.prototype, 'who');
cjs.Param({ type: esm.enumOf(1, 2) })(Form.prototype, 'size');
esm.Filter(dollars)(Form.prototype, 'size');
cjs.Constraint(esm.range(2, 3))(Form.prototype, 'size');

const thrown = await Promise.allSettled([
  cjs.mapRequest(Form, 'size=9'),
  esm.mapRequest(Form, 'size=free'),
  cjs.mapRequest(class {}, ''),
]);
const [fromCjs, fromEsm, mistake] = thrown.map(({ reason }) => reason);
console.log(
  JSON.stringify([
    esm.mapRequest !== cjs.mapRequest,
    await cjs.mapRequest(Form, new esm.Params('who=7&size=$2')),
    fromCjs instanceof esm.RequestError &&
      fromEsm instanceof cjs.RequestError &&
      mistake instanceof esm.DefinitionError,
    formFields(Form, await cjs.checkRequest(Form, 'who=1&size=1')).size.errors,
  ]),
);
