import { NoValue } from '../../errors/fault.js';
import { hasNumericFilter } from '../../plan/filters.js';
import type { Check, Filtering, ListShape, ObjectShape, Property, ScalarShape, Shape } from '../../plan/plan.js';
import { isBlankText } from '../../types/blank.js';
import { stringType } from '../../types/text.js';
import { applyChecks } from '../checks.js';
import { EMPTIED } from '../filters.js';
import { admitItems, joinItems } from '../lists.js';
import { type MapObject, PARTIAL } from '../run.js';
import { mapItem } from '../values.js';
import type { Code, Writer } from './code.js';
import { surelyMatches } from './patterns.js';

/** The quick way for one value: where `when` holds, `code` turns the variable into its outcome. */
export interface Lane {
  readonly when: Code;
  readonly code: Code;
}

/** What the lanes of one property share. In the code, `rough` is set once any outcome may be other than a value. */
export interface Lanes {
  readonly writer: Writer;
  readonly property: Property;
  readonly functionFor: (shape: ObjectShape) => MapObject;
}

export const isInline = (check: Check): check is Check & { kind: 'rule' } =>
  check.kind === 'rule' && !check.rule.isAsync;

const placeCode = ({ writer: { js }, property }: Lanes): Code =>
  js`{ run, input, property: ${property}, siblings: undefined }`;

/** Calls the built-in rules directly, up to the first check that is not one; the shared stage takes it from there. */
function checksCode(lanes: Lanes, checks: readonly Check[], v: Code, hasFailed: Code): Code {
  const { js, join } = lanes.writer;
  const firstOther = checks.findIndex((check) => !isInline(check));
  const inline = checks.slice(0, firstOther < 0 ? undefined : firstOther).filter(isInline);
  const branches = [
    js`if (${hasFailed}) rough = true;`,
    ...inline.map(({ rule, fault }) => {
      const shortcut = rule.pattern && surelyMatches(lanes.writer, rule.pattern, v);
      return js`if (!(${shortcut ?? js`false`} || ${rule.test}(${v}))) { ${v} = ${fault}; rough = true; }`;
    }),
  ];
  if (firstOther >= 0) {
    branches.push(
      js`if ((${v} = ${applyChecks}(${v}, ${checks.slice(firstOther)}, ${placeCode(lanes)})) instanceof ${NoValue}) rough = true;`,
    );
  }
  return join(branches, ' else ');
}

function scalarLane(lanes: Lanes, shape: ScalarShape, filtering: Filtering | undefined, v: Code): Lane | undefined {
  const { js } = lanes.writer;
  const { type, site, checks } = shape;
  if (!type || type.kind === 'file' || hasNumericFilter(filtering)) return undefined;
  // Text that begins with a visible ASCII character needs no call to tell that it is not blank.
  const isFilled = js`(${v}.length > 0 && (code = ${v}.charCodeAt(0)) > 32 && code < 127 || !${isBlankText}(${v}))`;
  const isText = js`typeof ${v} === 'string' && ${isFilled}`;
  // V8 inlines only so much into one function, so spend none of that on text becoming text.
  const converted = type === stringType ? v : js`${type.convert}(${v}, settings, ${site})`;
  const hasFailed = type.kind === 'date' ? js`${v} instanceof ${NoValue}` : js`typeof ${v} === 'object'`;
  const filtered = filtering?.filters.reduce((text, filter) => js`${filter}(${text})`, v);
  return {
    when:
      type.kind === 'number'
        ? js`typeof ${v} === 'number' || ${isText}`
        : type.kind === 'boolean'
          ? js`typeof ${v} === 'boolean' || ${isText}`
          : isText,
    code: js`${v} = ${filtered ? js`typeof ${v} === 'string' && (${v} = ${filtered}, !${isFilled}) ? ${EMPTIED} : ${converted}` : converted};
      ${checksCode(lanes, checks, v, hasFailed)}`,
  };
}

function objectLane(lanes: Lanes, shape: ObjectShape, v: Code, levels: number): Lane {
  const { js } = lanes.writer;
  const mode = levels > 1 ? js`mode & ${~PARTIAL}` : js`mode`;
  return {
    when: js`typeof ${v} === 'object' && ${v} !== null`,
    code: js`${v} = ${lanes.functionFor(shape)}(${v}, run, depth + ${levels}, ${mode}, undefined);
      ${checksCode(lanes, shape.checks, v, js`${v} instanceof ${NoValue}`)}`,
  };
}

function listLane(lanes: Lanes, shape: ListShape, v: Code): Lane | undefined {
  const { js } = lanes.writer;
  const item = shape.item.kind === 'list' || shape.filtering ? undefined : laneFor(lanes, shape.item, js`item`, 2);
  if (!item) return undefined;
  return {
    when: js`${Array.isArray}(${v})`,
    code: js`const items = ${v}, refusal = ${admitItems}(items.length, run);
      if (refusal !== undefined) { ${v} = refusal; rough = true; }
      else {
        const list = ${v} = new Array(items.length), wasRough = rough;
        rough = false;
        for (let index = 0; index < list.length; index++) {
          let item = items[index];
          if (${item.when}) { ${item.code} }
          else { item = ${mapItem}(${shape.item}, item, ${placeCode(lanes)}, depth + 2, mode & ${~PARTIAL}); rough = true; }
          list[index] = item;
        }
        if (rough) ${v} = ${joinItems}(list, undefined, run);
        rough = wasRough || ${v} instanceof ${NoValue};
      }`,
  };
}

/** `levels` is how far the value lies below the object being mapped. */
export function laneFor(lanes: Lanes, shape: Shape, v: Code, levels = 1): Lane | undefined {
  if (shape.kind === 'scalar') return scalarLane(lanes, shape, shape.filtering, v);
  if (shape.kind === 'list') return listLane(lanes, shape, v);
  return shape.kind === 'object' ? objectLane(lanes, shape, v, levels) : undefined;
}
