import { ObjectFailure } from '../engine/objects.js';
import { type Engine, type MapObject, PARTIAL, type Run } from '../engine/run.js';
import { noteJson } from '../engine/strict-json.js';
import { REQUIRED } from '../errors/fault.js';
import { asValue, type Settled } from '../errors/outcome.js';
import type { Plan, Property } from '../plan/plan.js';
import { type Input, ListInput } from '../sources/groups.js';
import { asRaw, type Raw } from '../sources/values.js';
import { after } from '../waiting/pending.js';
import type { Shape } from './kinds.js';
import { NOT_LIST } from './list.js';

/** A list that is a whole body or source. It is mapped as the one property of a class that is made for it. */
export class BodyList {
  readonly kind = 'bodyList';
  readonly isList = true;
  readonly names: readonly string[] = [];
  readonly property: Property;
  readonly shape: Shape;
  readonly plans: readonly Plan[];
  readonly #holder: Plan;

  constructor(holder: Plan) {
    const [property] = holder.properties as [Property & { shape: Shape }];
    this.#holder = holder;
    this.property = property;
    this.shape = property.shape;
    this.plans = property.shape.plans;
  }

  /** What was sent: an array, or a form's numbered names. */
  read({ parts, root }: Run): Raw {
    const body: Input = parts?.body ?? root;
    return asRaw(body instanceof ListInput ? body.items : body);
  }

  mapperFor(engine: Engine): MapObject {
    const mapHolder = engine(this.#holder);
    // The list is at the top, and so its holder lies above that.
    return (_input, run, depth, mode) => {
      const input = { [this.property.name]: this.read(run) };
      if (run.parts?.json) noteJson(input, run);
      return after(mapHolder(input, run, depth - 1, mode & ~PARTIAL, undefined), (outcome) => this.#unwrap(outcome));
    };
  }

  #unwrap(outcome: Settled): Settled {
    if (!(outcome instanceof ObjectFailure)) return asValue(Reflect.get(Object(outcome), this.property.key));
    const [failure] = outcome.outcomes;
    return failure === REQUIRED ? NOT_LIST : failure;
  }
}
