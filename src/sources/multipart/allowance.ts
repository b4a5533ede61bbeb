import { mistake } from '../../errors/definition-error.js';
import { faultOf, Fault } from '../../errors/fault.js';
import { defaultMessage, sizeInWords } from '../../errors/message.js';
import { outOfReach } from '../../types/files.js';
import type { Limits } from '../limits.js';
import { paramName } from '../names.js';
import type { Elsewhere } from './parts.js';
import type { FilePlace } from './store.js';

/** So many files of a list with no `count` may have their own size. Any more count against `bodyBytes`. */
const FILES_WITHOUT_COUNT = 20;

/** What becomes of one file. */
export interface Verdict {
  /** It is dropped as soon as it is larger than this. With none, it counts against `bodyBytes`. */
  readonly maxBytes: number | undefined;
  /** What then stands in its place. */
  readonly dropped: Elsewhere;
}

export const TOO_MANY = faultOf('limit:files', undefined, 413);

/** A file that no class declares is still seen to have been sent, as by `unknown: 'reject'`. */
const UNDECLARED: Verdict = {
  maxBytes: 0,
  dropped: (name, type, isLater) =>
    outOfReach(name, type, () => {
      if (!isLater) return TOO_MANY;
      const fix = 'Declare it in the class that is mapped first.';
      mistake('An upload', `was dropped by an earlier call on this request, whose class has no such file. ${fix}`);
    }),
};

function againstBodyBytes({ bodyBytes }: Limits): Verdict {
  const message = defaultMessage('file_size', { size: sizeInWords(bodyBytes) });
  return {
    maxBytes: undefined,
    dropped: () => new Fault('file_size', message, { limit: 'bodyBytes', max: bodyBytes }, 413),
  };
}

/** Tells how much of each file to keep, by what the classes declare. */
export class Allowance {
  readonly #counts = new Map<FilePlace, number>();

  constructor(
    private readonly places: readonly FilePlace[],
    private readonly limits: Limits,
  ) {}

  /** The places that a part of this name may be read at. */
  placesFor(name: string): FilePlace[] {
    const path = `\0${paramName(name).keys.join('\0')}`;
    // The patterns take long over very many keys, and no such name is read.
    if (path.split('\0', this.limits.depth + 4).length > this.limits.depth + 3) return [];
    return this.places.filter(({ pattern }) => pattern.test(path));
  }

  /** Counts one more file. Where several classes could read it, the most generous has its way. */
  next(places: readonly FilePlace[]): Verdict {
    const verdicts = places.map((place) => this.#next(place));
    const room = ({ maxBytes = this.limits.bodyBytes }: Verdict): number => maxBytes;
    return verdicts.reduce((best, it) => (room(it) > room(best) ? it : best), verdicts[0] ?? UNDECLARED);
  }

  #next(place: FilePlace): Verdict {
    const { size, count } = place;
    const number = (this.#counts.get(place) ?? 0) + 1;
    this.#counts.set(place, number);
    if (count && number > count.most) return { maxBytes: 0, dropped: () => count.fault };
    if (!size || (!count && number > FILES_WITHOUT_COUNT)) return againstBodyBytes(this.limits);
    return { maxBytes: size.maxBytes, dropped: () => size.fault };
  }
}
