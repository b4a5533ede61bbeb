import { faultOf, Refusal } from '../../errors/fault.js';
import { Gatherer } from '../bytes.js';
import { bytesOf } from '../charset.js';

const BROKEN = faultOf('malformed:multipart');
const MAX_HEAD_BYTES = 16_384;
const [CR, LF, DASH] = [13, 10, 45];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

export function refuseBroken(): never {
  throw new Refusal(BROKEN);
}

/** Is told of each part as its bytes come. */
export interface PartListener {
  begin(head: Uint8Array): void;
  content(bytes: Uint8Array): void;
  end(): void;
}

/** Cuts a multipart body into its parts, as RFC 2046 lays them out, in whatever chunks it comes. */
export class Cutter {
  readonly #delimiter: Uint8Array;
  /** For Horspool's search: how far to move on after seeing this byte at the delimiter's end. */
  readonly #steps: Int32Array;
  /** The end of the last chunk, if a delimiter may begin there. The first delimiter needs no line break before it. */
  #held: Uint8Array = Uint8Array.of(CR, LF);
  #place: 'preamble' | 'head' | 'content' | 'epilogue' = 'preamble';
  /** How much of a byte-order mark has been passed over, while the body may yet begin with one. */
  #marked = 0;
  readonly #head = new Gatherer();
  /** The last four bytes of the head. */
  #recent = 0;

  constructor(
    boundary: string,
    private readonly listener: PartListener,
  ) {
    const delimiter = (this.#delimiter = bytesOf(`\r\n--${boundary}`));
    this.#steps = new Int32Array(256).fill(delimiter.length);
    delimiter.subarray(0, -1).forEach((byte, at) => (this.#steps[byte] = delimiter.length - 1 - at));
  }

  push(chunk: Uint8Array): void {
    const bytes = this.#afterHeld(this.#withoutMark(chunk));
    let from = 0;
    for (let at = this.#find(bytes, 0); at >= 0; at = this.#find(bytes, from)) {
      this.#pass(bytes.subarray(from, at));
      if (this.#place === 'epilogue') return;
      this.#endPart();
      from = at + this.#delimiter.length;
    }
    const end = this.#startOfCutDelimiter(bytes, from);
    this.#pass(bytes.subarray(from, end));
    this.#held = bytes.subarray(end);
  }

  /** The body has ended. */
  end(): void {
    if (this.#place !== 'epilogue') refuseBroken();
  }

  #withoutMark(chunk: Uint8Array): Uint8Array {
    let at = 0;
    while (this.#marked < 3 && chunk[at] === BYTE_ORDER_MARK[this.#marked])
      [at, this.#marked] = [at + 1, this.#marked + 1];
    if (at < chunk.length) this.#marked = 3;
    return at ? chunk.subarray(at) : chunk;
  }

  #afterHeld(chunk: Uint8Array): Uint8Array {
    const held = this.#held;
    if (!held.length) return chunk;
    const bytes = new Uint8Array(held.length + chunk.length);
    bytes.set(held);
    bytes.set(chunk, held.length);
    return bytes;
  }

  /** How much of the delimiter stands at this position. Its CR is nowhere else in it, so no byte is compared twice. */
  #matchAt(bytes: Uint8Array, at: number): number {
    const delimiter = this.#delimiter;
    let length = 0;
    while (length < delimiter.length && at + length < bytes.length && bytes[at + length] === delimiter[length])
      length++;
    return length;
  }

  #find(bytes: Uint8Array, from: number): number {
    const steps = this.#steps;
    const { length } = this.#delimiter;
    for (let at = from; at + length <= bytes.length; at += steps[bytes[at + length - 1] as number] as number)
      if (bytes[at] === CR && this.#matchAt(bytes, at) === length) return at;
    return -1;
  }

  #startOfCutDelimiter(bytes: Uint8Array, from: number): number {
    for (let at = Math.max(from, bytes.length - this.#delimiter.length); at < bytes.length; at++)
      if (bytes[at] === CR && at + this.#matchAt(bytes, at) === bytes.length) return at;
    return bytes.length;
  }

  #pass(bytes: Uint8Array): void {
    const content = this.#place === 'head' ? this.#readHead(bytes) : bytes;
    if (this.#place === 'content' && content.length) this.listener.content(content);
  }

  /** Gives what follows the head. */
  #readHead(bytes: Uint8Array): Uint8Array {
    const head = this.#head;
    let at = 0;
    while (at < bytes.length && this.#place === 'head') {
      this.#recent = (this.#recent << 8) | (bytes[at++] as number);
      if (head.size + at > MAX_HEAD_BYTES) refuseBroken();
      if (head.size + at === 2 && this.#recent === ((DASH << 8) | DASH)) this.#place = 'epilogue';
      else if (this.#recent === 0x0d0a0d0a) this.#place = 'content';
    }
    if (at) head.add(bytes.subarray(0, at));
    if (this.#place === 'content') this.listener.begin(head.take().subarray(0, -4));
    return bytes.subarray(at);
  }

  #endPart(): void {
    // In a part with no content, the blank line may end with the delimiter's own line break.
    if (this.#place === 'head') this.#readHead(this.#delimiter.subarray(0, 2));
    if (this.#place === 'head') refuseBroken();
    if (this.#place === 'content') this.listener.end();
    this.#place = 'head';
    this.#recent = 0;
  }
}
