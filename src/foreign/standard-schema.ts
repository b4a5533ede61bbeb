import { mistake, shown } from '../errors/definition-error.js';
import { andThen, heard } from '../errors/promises.js';
import { repeats } from '../errors/redact.js';
import type { Validate } from '../plan/rules.js';
import { reachableFrom } from '../types/entries.js';
import type { SchemaIssue, SchemaOutput, SchemaType } from '../types/json.js';

/** As much of a schema of Zod 4 as we use. Zod offers `_zod` to libraries. */
interface ZodSchema extends SchemaType {
  readonly _zod: {
    readonly constr: new (definition: unknown) => ZodSchema;
    readonly def: unknown;
    run(payload: ZodPayload, options: { async: boolean }): ZodPayload | Promise<ZodPayload>;
  };
}

interface ZodPayload {
  readonly value: unknown;
  readonly issues: readonly { readonly message?: string; readonly input?: unknown }[];
}

interface OlderZodSchema {
  safeParseAsync(value: unknown): Promise<{ data?: unknown; error?: { issues: SchemaIssue[] } }>;
}

// Valibot ends its messages with the value.
const withoutReceived = (message: unknown): string => shown(message ?? '').replace(/(?::| but) received [^]*/i, '');

/** Whether the message of the issue at this position would be the same for any other value. */
type IsFixed = (message: string, position: number) => boolean;

/** Empties each message that repeats the value, unless it is fixed. */
function redacted(output: SchemaOutput, value: unknown, most: number, isFixed: IsFixed): SchemaOutput {
  if (typeof output !== 'object' || !output) mistake('A Standard Schema', 'must answer with { value } or { issues }.');
  if (!output.issues) return output;
  const issues = Array.from(output.issues)
    .slice(0, most)
    .map((issue, position) => {
      const text = withoutReceived(issue?.message);
      return { path: issue?.path ?? [], message: repeats(text, value) && !isFixed(text, position) ? '' : text };
    });
  return { issues };
}

/**
 * Zod's `validate` tries a sync run first. If that meets an async refinement, it drops the promise and starts again.
 * So the schema is run once here, and a copy of it that only hands on that result has Zod word the issues.
 */
function zodValidator({ _zod: zod }: ZodSchema): Validate {
  const echo = new zod.constr(zod.def);
  function worded(payload: ZodPayload): SchemaOutput {
    echo._zod.run = () => payload;
    try {
      return heard(echo['~standard'].validate(undefined)) as SchemaOutput;
    } finally {
      echo._zod.run = zod.run;
    }
  }
  function isFixed(issue: ZodPayload['issues'][number] | undefined, message: string): boolean {
    if (!issue || issue.message) return false;
    try {
      return withoutReceived(worded({ value: '', issues: [{ ...issue, input: '' }] }).issues?.[0]?.message) === message;
    } catch {
      return false;
    }
  }
  return (value, most) =>
    andThen(zod.run({ value, issues: [] }, { async: true }), (payload): SchemaOutput | PromiseLike<SchemaOutput> => {
      if (!payload.issues.length) return { value: payload.value };
      const issues = payload.issues.slice(0, most);
      return andThen(worded({ value, issues }), (output) =>
        redacted(output, value, most, (message, position) => isFixed(issues[position], message)),
      );
    });
}

export function validatorOf(schema: SchemaType): Validate {
  const standard = schema['~standard'];
  if (typeof standard?.validate !== 'function') mistake('A Standard Schema', 'needs a validate function.');
  const isZod = Reflect.get(standard, 'vendor') === 'zod';
  if (isZod && '_zod' in schema) return zodValidator(schema as ZodSchema);
  // Zod 3 drops a promise in the same way, and cannot tell beforehand whether it will meet one.
  const older = isZod && 'safeParseAsync' in schema ? (schema as SchemaType & OlderZodSchema) : undefined;
  let givenWhenMade: Set<unknown> | undefined;
  const isFixed = (message: string): boolean => (givenWhenMade ??= reachableFrom(schema)).has(message);
  return (value, most, prefersSync) => {
    const answer =
      older && !prefersSync
        ? older.safeParseAsync(value).then(({ data, error }) => ({ value: data, issues: error?.issues }))
        : standard.validate(value);
    return andThen<SchemaOutput, SchemaOutput>(answer, (output) => redacted(output, value, most, isFixed));
  };
}
