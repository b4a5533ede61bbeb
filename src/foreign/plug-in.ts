import { listenToDecorators } from '../decorators/listener.js';
import { plugIn } from '../planner/extension.js';
import { watchTransformations } from './class-transformer-storage.js';
import { validatedKeys, watchValidations } from './class-validator.js';
import { copiedProperties, leaveTracer, refuseNestParams, traceAll } from './nest.js';
import { ForeignRecords } from './records.js';
import { validatorOf } from './standard-schema.js';

// Each entry point that plans a class imports this file. The core knows none of these libraries.

listenToDecorators({
  keysOf: validatedKeys,
  onProperty: leaveTracer,
  onClass: traceAll,
  isCopy: (type) => copiedProperties(type).length > 0,
});

plugIn({
  readClass: (type, merged, walk, isShared) => new ForeignRecords(type, merged, walk, isShared),
  // Given these two by name alone, the minifier of webpack 5.114 writes broken code.
  verify: (type, specimen) => refuseNestParams(type, specimen),
  validatorOf: (schema) => validatorOf(schema),
  watch() {
    watchTransformations();
    watchValidations();
  },
});
