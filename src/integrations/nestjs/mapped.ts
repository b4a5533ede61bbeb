import { createParamDecorator } from '@nestjs/common';
import { checkOptionNames, mistake } from '../../errors/definition-error.js';
import type { ListSpec, Mappable } from '../../mapper/calls.js';
import { CALL_OPTIONS } from '../../mapper/options.js';
import { nameOf } from '../../types/classes.js';
import { isUnion } from '../../types/unions.js';
import { MAPPED } from './arguments.js';
import type { MappedOptions } from './options.js';

/** We take the argument before Nest would ask for this. If it does ask, nothing has been checked. */
const unbound = (): never =>
  mistake(
    '@Mapped',
    'was not reached as its handler was bound. Install one copy of @nestjs/core, and import param-mapper/nestjs before the app is made.',
  );

/** Maps the whole request onto the argument's class. A refusal is Nest's usual exception, with `issues` in its body. */
export function Mapped(options?: MappedOptions): ParameterDecorator;
/** Maps the whole request onto `dto`, for an argument whose type does not name the class. */
export function Mapped(dto: Mappable<object> | ListSpec | undefined, options?: MappedOptions): ParameterDecorator;
export function Mapped(
  first?: Mappable<object> | ListSpec | MappedOptions,
  second?: MappedOptions,
): ParameterDecorator {
  const named = typeof first === 'function' || isUnion(first) || Array.isArray(first) ? first : undefined;
  const options = (named ? second : ((first as MappedOptions | undefined) ?? second)) ?? {};
  return (prototype, method, index) => {
    const subject = `${nameOf(prototype.constructor)}.${String(method)}`;
    checkOptionNames(subject, options, [...CALL_OPTIONS, 'result']);
    const dto = named ?? Reflect.getMetadata('design:paramtypes', prototype, method as string)?.[index];
    if (!dto || dto === Object || dto === Array) {
      mistake(
        subject,
        'has a @Mapped argument whose class is not known from its type. Write @Mapped(TheClass), or @Mapped([TheClass]) for a list.',
      );
    }
    createParamDecorator(unbound)({ [MAPPED]: { target: dto, options } })(prototype, method, index);
  };
}
