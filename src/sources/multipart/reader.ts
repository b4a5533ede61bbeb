import { heard } from '../../errors/promises.js';
import { Gatherer, detachedBytes } from '../bytes.js';
import { decodeText, roughText } from '../charset.js';
import type { HeaderValue } from '../headers.js';
import { isJsonType } from '../json-part.js';
import { type Limits, exceed } from '../limits.js';
import { type Verdict, Allowance } from './allowance.js';
import { type PartListener, Cutter, refuseBroken } from './cutter.js';
import { type RawPart, readHead, mayBeFile, charsetNamedBy } from './parts.js';
import type { StoredFiles, FilePlace, FileSink } from './store.js';

/** Up to this size, a file stays in memory. It is also the least that is written at a time. */
const SMALL_BYTES = 16_384;

/** Where the files of a body go that are not to stay in memory. */
export interface Storing {
  readonly files: StoredFiles;
  readonly places: readonly FilePlace[];
}

/** The part that is being read. */
interface OpenPart {
  readonly head: Uint8Array;
  /** Where it may be read as a file. None if it is no file, or if all stays in memory. */
  readonly places: readonly FilePlace[] | undefined;
  /** It is given with the first byte, since an input that was left alone is no file. */
  verdict?: Verdict;
  size: number;
  sink?: FileSink | undefined;
  isDropped: boolean;
}

/** Reads a multipart body as it comes. Without `storing`, all of it stays in memory. */
export class MultipartReader implements PartListener {
  readonly parts: RawPart[] = [];
  #received = 0;
  /** The bytes of files that have a limit of their own, or were dropped. */
  #exempt = 0;
  /** The bytes of the finished parts that count against `bodyBytes`. */
  #kept = 0;
  readonly #cutter: Cutter;
  readonly #allowance: Allowance | undefined;
  readonly #content = new Gatherer();
  /** Files that are being closed or removed. */
  readonly #unfinished: Promise<unknown>[] = [];
  /** For each finished file that counts against `bodyBytes`, what drops it after all. */
  readonly #droppable: (() => void)[] = [];
  #part: OpenPart | undefined;
  #charset: string | undefined;

  constructor(
    { parameters }: HeaderValue,
    private readonly limits: Limits,
    private readonly storing?: Storing,
  ) {
    this.#cutter = new Cutter(parameters.get('boundary') || refuseBroken(), this);
    this.#allowance = storing && new Allowance(storing.places, limits, storing.files.overfull);
    this.#charset = parameters.get('charset');
  }

  /** The bytes that count against `bodyBytes`. */
  get counted(): number {
    return this.#received - this.#exempt;
  }

  push(chunk: Uint8Array): void {
    this.#received += chunk.length;
    this.#cutter.push(chunk);
  }

  /** Ends the call if too much has come. A file that is still coming answers for itself. */
  checkSize(): void {
    const part = this.#part;
    const ofOpenFile = part?.verdict && this.#counts(part) ? part.size : 0;
    // Text has the first claim, so that the form can be shown again.
    while (this.counted - ofOpenFile > this.limits.bodyBytes)
      (this.#droppable.pop() ?? exceed('bodyBytes', this.limits))();
  }

  #counts({ verdict, isDropped }: OpenPart): boolean {
    return verdict?.maxBytes === undefined && !isDropped;
  }

  /** Resolves when the store has caught up, so that a slow disk slows the sender. */
  async caughtUp(): Promise<void> {
    if (this.#unfinished.length) await Promise.all(this.#unfinished.splice(0));
    await this.#part?.sink?.drained();
  }

  /** The body has ended. */
  finish(): void {
    this.#cutter.end();
  }

  begin(head: Uint8Array): void {
    if (this.parts.length >= this.limits.params) exceed('params', this.limits);
    const places = this.#allowance && this.#placesOf(head, this.#allowance);
    this.#part = { head: this.#detached(head), places, size: 0, isDropped: false };
  }

  #placesOf(bytes: Uint8Array, allowance: Allowance): readonly FilePlace[] | undefined {
    // The charset may be named only by a later part, but browsers put it first.
    const text = decodeText(bytes, this.#charset);
    const head = readHead(typeof text === 'string' ? text : roughText(bytes));
    if (!mayBeFile(head)) return undefined;
    const places = allowance.placesFor(head.name);
    const mayBeField = head.fileName === undefined || isJsonType(head.type.value);
    return mayBeField && !places.length ? undefined : places;
  }

  content(bytes: Uint8Array): void {
    const part = this.#part as OpenPart;
    part.size += bytes.length;
    if (!part.places || !this.#allowance) return this.#content.add(bytes);
    const { maxBytes = this.limits.bodyBytes - this.#kept } = (part.verdict ??= this.#allowance.next(part.places));
    if (!this.#counts(part)) this.#exempt += bytes.length;
    if (part.isDropped) return;
    if (part.size > maxBytes) return this.#drop(part);
    this.#content.add(bytes);
    if (this.#content.size > SMALL_BYTES) (part.sink ??= this.storing?.files.open())?.write(this.#content.take());
  }

  /** Beside a file that is not in memory, a field must not keep that file's chunk there. */
  #detached(bytes: Uint8Array): Uint8Array {
    return this.storing ? detachedBytes(bytes) : bytes;
  }

  #drop(part: OpenPart): void {
    if (this.#counts(part)) this.#exempt += part.size;
    part.isDropped = true;
    this.#content.take();
    if (part.sink) this.#unfinished.push(part.sink.remove());
    part.sink = undefined;
  }

  end(): void {
    const part = this.#part as OpenPart;
    const { head, verdict, sink, isDropped } = part;
    this.#kept += head.length + (this.#counts(part) ? part.size : 0);
    const rest = this.#content.take();
    const index = this.parts.length;
    this.#part = undefined;
    this.parts.push([head, verdict && isDropped ? verdict.dropped : this.#detached(rest)]);
    if (this.storing) this.#charset ??= charsetNamedBy(this.parts.slice(-1));
    sink?.write(rest);
    const closed = sink?.close().then((file) => (this.parts[index] = [head, file]));
    if (closed) this.#unfinished.push(heard(closed));
    if (verdict && this.#counts(part))
      this.#droppable.push(() => this.#unfinished.push(heard(this.#dropLate(part, index, closed))));
  }

  async #dropLate(
    { head, verdict, size, sink }: OpenPart,
    index: number,
    closed: Promise<unknown> | undefined,
  ): Promise<void> {
    this.#exempt += size;
    this.#kept -= size;
    await closed;
    this.parts[index] = [head, (verdict as Verdict).dropped];
    await sink?.remove();
  }
}

/** The parts of a body that is all there. */
export function partsIn(bytes: Uint8Array, type: HeaderValue, limits: Limits): RawPart[] {
  const reader = new MultipartReader(type, limits);
  reader.push(bytes);
  reader.finish();
  return reader.parts;
}
