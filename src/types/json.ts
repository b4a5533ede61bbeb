/** What the type `'json'` gives. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** What a Standard Schema says is wrong. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** As much of the Standard Schema interface as a type needs. */
export interface SchemaType {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaOutput | Promise<SchemaOutput>;
    readonly jsonSchema?: { readonly input: (options: { readonly target: string }) => Record<string, unknown> };
  };
}

export interface SchemaOutput {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/** What a Standard Schema gives; `never`, which fits any property, where it does not say. */
export type OutputOf<Schema> = Schema extends {
  readonly '~standard': { readonly types?: { readonly output: infer Output } | undefined };
}
  ? Output
  : never;

/** ArkType's schemas are functions. */
export const isSchema = (type: unknown): type is SchemaType => '~standard' in Object(type);
