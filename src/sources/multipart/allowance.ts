import { mistake } from '../../errors/definition-error.js';
import { faultOf, Fault } from '../../errors/fault.js';
import { defaultMessage, sizeInWords } from '../../errors/message.js';
import { outOfReach } from '../../types/files.js';
import type { Limits } from '../limits.js';
import { paramName } from '../names.js';
import type { Elsewhere } from './parts.js';
import { DroppedFile, type FilePlace } from './store.js';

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

/** How large a file may be at one place, and the fault for a larger one. */
interface Room {
  readonly maxBytes: number | undefined;
  readonly fault: Fault;
}

function againstBodyBytes({ bodyBytes }: Limits): Room {
  const message = defaultMessage('file_size', { size: sizeInWords(bodyBytes) });
  return { maxBytes: undefined, fault: new Fault('file_size', message, { limit: 'bodyBytes', max: bodyBytes }, 413) };
}

/** Tells how much of each file to keep, by what the classes declare. */
export class Allowance {
  readonly #counts = new Map<FilePlace, number>();

  constructor(
    private readonly places: readonly FilePlace[],
    private readonly limits: Limits,
    private readonly overfull: Map<object, Fault>,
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
    const rooms = places.map((place) => [place.owner, this.#next(place)] as const);
    const bytesIn = ({ maxBytes = this.limits.bodyBytes }: Room): number => maxBytes;
    const [largest] = rooms.map(([, room]) => room).sort((a, b) => bytesIn(b) - bytesIn(a));
    if (!largest) return UNDECLARED;
    const dropped = (): Fault =>
      new DroppedFile(new Map(rooms.map(([owner, { fault }]) => [owner, fault])), largest.fault);
    return { maxBytes: largest.maxBytes, dropped };
  }

  #next(place: FilePlace): Room {
    const { size, count } = place;
    const number = (this.#counts.get(place) ?? 0) + 1;
    this.#counts.set(place, number);
    if (count && number > count.most) {
      if (count.overfull) this.overfull.set(...count.overfull);
      return { maxBytes: 0, fault: count.fault };
    }
    return size && (count || number <= FILES_WITHOUT_COUNT) ? size : againstBodyBytes(this.limits);
  }
}
