// class-transformer and class-validator have legacy decorators only.
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Min } from 'class-validator';
import { checkRequestSync, Param } from 'param-mapper';

class Form {
  @Param() @Expose({ name: 'per_page' }) @Type(() => Number) @Min(5) size!: number;
  @Param({ type: String }) @Transform(({ value }) => `${value}!`) name!: string;
  @Param() @Exclude() role = 'user';
}

const { valid, issues } = checkRequestSync(Form, 'per_page=1&name=a&role=admin');
console.log(JSON.stringify([valid, issues.map(({ param, code }) => `${param}:${code}`)]));
