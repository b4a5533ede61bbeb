import { NoValue } from '../../errors/fault.js';
import { hasNumericFilter } from '../../plan/filters.js';
import type { Check, ListShape, ObjectShape, Property, ScalarShape, Shape } from '../../plan/plan.js';
import { isBlankText } from '../../types/blank.js';
import { stringType } from '../../types/text.js';
import { applyChecks } from '../checks.js';
import { EMPTIED } from '../filters.js';
import { admitItems, joinItems } from '../lists.js';
import { type Engine, PARTIAL, type Run } from '../run.js';
import { mapItem } from '../values.js';
import type { Code, Writer } from './code.js';
import { surelyMatches } from './patterns.js';

/** The quick way for one value: where `when` holds, `code` turns the variable into its outcome. */
export interface Lane {
  readonly when: Code;
  readonly code: Code;
}

/** What the lanes of one property share. */
export interface Road {
  readonly writer: Writer;
  readonly property: Property;
  readonly compile: Engine;
}

/** Passes an outcome on, and counts it as a setback if it is no value. */
export function noted(outcome: unknown, run: Run): unknown {
  if (outcome instanceof NoValue) run.setbacks++;
  return outcome;
}

export const isInline = (check: Check): check is Check & { kind: 'rule' } =>
  check.kind === 'rule' && !check.rule.isAsync;

const placeCode = ({ writer: { js }, property }: Road): Code =>
  js`{ run, input, property: ${property}, siblings: undefined }`;

/** Calls the built-in rules directly, up to the first check that is not one; the shared stage takes it from there. */
function checksCode(road: Road, checks: readonly Check[], v: Code, hasFailed: Code): Code {
  const { js, join } = road.writer;
  const firstOther = checks.findIndex((check) => !isInline(check));
  const inline = checks.slice(0, firstOther < 0 ? undefined : firstOther).filter(isInline);
  const branches = inline.map(({ rule, fault }) => {
    const shortcut = rule.pattern && surelyMatches(road.writer, rule.pattern, v);
    return js`if (!(${shortcut ?? js`false`} || ${rule.judge}(${v}))) { ${v} = ${fault}; run.setbacks++; }`;
  });
  if (firstOther >= 0)
    branches.push(js`${v} = ${noted}(${applyChecks}(${v}, ${checks.slice(firstOther)}, ${placeCode(road)}), run);`);
  return join([js`if (${hasFailed}) run.setbacks++;`, ...branches], ' else ');
}

function scalarLane(road: Road, { type, site, checks, filtering }: ScalarShape, v: Code): Lane | undefined {
  if (!type || type.kind === 'file' || hasNumericFilter(filtering)) return undefined;
  const { js } = road.writer;
  const isText = js`typeof ${v} === 'string' && !${isBlankText}(${v})`;
  const converted = type === stringType ? v : js`${type.convert}(${v}, run.settings, ${site})`;
  const filtered = filtering?.filters.reduce((text, filter) => js`${filter}(${text})`, v);
  const hasFailed = type.kind === 'date' ? js`${v} instanceof ${NoValue}` : js`typeof ${v} === 'object'`;
  return {
    when: type.kind === 'number' || type.kind === 'boolean' ? js`typeof ${v} === ${type.kind} || ${isText}` : isText,
    code: js`${v} = ${filtered ? js`typeof ${v} === 'string' && ${isBlankText}(${v} = ${filtered}) ? ${EMPTIED} : ${converted}` : converted};
      ${checksCode(road, checks, v, hasFailed)}`,
  };
}

function objectLane(road: Road, { plan, checks }: ObjectShape, v: Code, levels: number): Lane {
  const { js } = road.writer;
  const mode = levels > 1 ? js`mode & ${~PARTIAL}` : js`mode`;
  return {
    when: js`typeof ${v} === 'object' && ${v} !== null`,
    code: js`${v} = ${road.compile(plan)}(${v}, run, depth + ${levels}, ${mode}, undefined);
      ${checks.length ? js`${v} = ${noted}(${applyChecks}(${v}, ${checks}, ${placeCode(road)}), run);` : js``}`,
  };
}

function listLane(road: Road, shape: ListShape, v: Code): Lane | undefined {
  const { js } = road.writer;
  const item = shape.item.kind === 'list' || shape.filtering ? undefined : laneFor(road, shape.item, js`item`, 2);
  if (!item) return undefined;
  return {
    when: js`${Array.isArray}(${v})`,
    code: js`const items = ${v}, before = run.setbacks;
      if ((${v} = ${admitItems}(items.length, run)) !== undefined) return ${noted}(${v}, run);
      ${v} = new Array(items.length);
      for (let index = 0; index < items.length; index++) {
        let item = items[index];
        if (${item.when}) { ${item.code} }
        else item = ${noted}(${mapItem}(${shape.item}, item, ${placeCode(road)}, depth + 2, mode & ${~PARTIAL}), run);
        ${v}[index] = item;
      }
      if (run.setbacks !== before) ${v} = ${joinItems}(${v}, undefined, run);`,
  };
}

/** `levels` is how far the value lies below the object being mapped. */
export function laneFor(road: Road, shape: Shape, v: Code, levels = 1): Lane | undefined {
  if (shape.kind === 'scalar') return scalarLane(road, shape, v);
  if (shape.kind === 'list') return listLane(road, shape, v);
  return shape.kind === 'object' ? objectLane(road, shape, v, levels) : undefined;
}
