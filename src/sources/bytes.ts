/** Each piece costs some hundred bytes beside its own, so this many small ones are joined. */
const MAX_SMALL_PIECES = 128;
const SMALL_BYTES = 16_384;

function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((size, { length }) => size + length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** Gathers bytes in about their own size of memory, however small the pieces are in which they come. */
export class Gatherer {
  size = 0;
  #pieces: Uint8Array[] = [];
  /** From this position on, the pieces are small. */
  #firstSmall = 0;

  add(piece: Uint8Array): void {
    const pieces = this.#pieces;
    this.size += piece.length;
    pieces.push(piece);
    if (pieces.length - this.#firstSmall > MAX_SMALL_PIECES) pieces.push(joined(pieces.splice(this.#firstSmall)));
    if ((pieces.at(-1) as Uint8Array).length >= SMALL_BYTES) this.#firstSmall = pieces.length;
  }

  /** Gives all that was added, and starts anew. */
  take(): Uint8Array {
    const pieces = this.#pieces;
    this.#pieces = [];
    this.size = this.#firstSmall = 0;
    return pieces.length === 1 ? (pieces[0] as Uint8Array) : joined(pieces);
  }
}

/** A small view would keep all of a large chunk alive. */
export const detachedBytes = (bytes: Uint8Array): Uint8Array =>
  bytes.length * 2 < bytes.buffer.byteLength ? new Uint8Array(bytes) : bytes;
