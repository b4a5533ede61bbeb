import type { JsonValue } from './json.js';

type Method = (...args: never[]) => unknown;

// prettier-ignore
/** How a value is sent. A member of an enum is sent as its text, so that a client need not have the enum. Nor need it have a brand. */
type Sent<Value> =
  unknown extends Value ? unknown
  : Value extends string ? (Value extends object ? string : `${Value}`)
  : Value extends number ? (Value extends object ? number : Value)
  : Value extends Date ? string
  : Value extends bigint ? string | number
  : Value extends boolean | null | undefined | Blob ? Value
  : [JsonValue[]] extends [Value] ? Value
  : Value extends ReadonlyMap<unknown, infer Item> ? Record<string, Sent<Item>>
  : Value extends ReadonlySet<infer Item> ? Sent<Item>[]
  : Value extends readonly unknown[] ? (number extends Value['length'] ? Sent<Value[number]>[] : { -readonly [At in keyof Value]: Sent<Value[At]> })
  : { -readonly [Key in keyof Value as IsData<Value[Key]> extends true ? Key : never]: Sent<Value[Key]> };

type IsData<Value> = unknown extends Value ? true : NonNullable<Value> extends Method ? false : true;

type WithoutNever<Members> = { [Key in keyof Members as [Members[Key]] extends [never] ? never : Key]: Members[Key] };

type Joined<Members> = { [Key in keyof Members]: Members[Key] };

type Overridden<Input, Overrides> = Input extends readonly (infer Item)[]
  ? Overridden<Item, Overrides>[]
  : Joined<Omit<Input, keyof Overrides> & WithoutNever<Overrides>>;

/**
 * The JSON that a class takes. `Overrides` says what its type cannot: `{ project: number }` for a property that is
 * loaded, `{ hours?: number }` for one with a default, and `{ owner: never; owner_id: number }` for one that is renamed.
 */
export type InputOf<T, Overrides extends object = Record<never, never>> = [keyof Overrides] extends [never]
  ? Sent<T>
  : Overridden<Sent<T>, Overrides>;

/** A type argument that is never inferred. `NoInfer` needs TypeScript 5.4. */
export type Stated<T> = [T][T extends unknown ? 0 : never];
