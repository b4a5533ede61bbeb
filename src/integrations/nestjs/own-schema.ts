import type { ArgumentMetadata } from '@nestjs/common';
import { andThen, type MaybePromise } from '../../errors/promises.js';
import { mappedByPipe } from './pipes.js';

interface Schema {
  readonly '~standard': {
    readonly vendor: string;
    validate(...given: unknown[]): MaybePromise<{ readonly value?: object }>;
  };
}

/** Whether `toStandardSchema` has made it. */
export const isOurSchema = (schema: unknown): schema is Schema =>
  (schema as Partial<Schema> | undefined)?.['~standard']?.vendor === 'param-mapper';

/** Has a schema of ours note the instance that it gives to a pipe, which then needs no second mapping. */
export function notingOurSchema(metadata: ArgumentMetadata): ArgumentMetadata {
  const schema: unknown = Reflect.get(metadata, 'schema');
  if (!isOurSchema(schema)) return metadata;
  const standard = schema['~standard'];
  const validate: Schema['~standard']['validate'] = (...given) =>
    andThen(standard.validate(...given), (result) => {
      if (result.value) mappedByPipe.add(result.value);
      return result;
    });
  return { ...metadata, schema: { '~standard': { ...standard, validate } } } as ArgumentMetadata;
}
