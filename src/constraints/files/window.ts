const BLOCK_BYTES = 65_536;

/** A file may be built to send its reader to and fro without end, and each read of a stored one is slow. */
const MAX_READS = 4096;

/** Reads ranges of a file, a block at a time. It has as much of a `Blob` as file-type uses. */
export class FileWindow {
  readonly size: number;
  readonly type = '';
  #block = new Uint8Array();
  #start = 0;
  #reads = 0;

  constructor(private readonly file: Blob) {
    this.size = file.size;
  }

  /** Gives fewer bytes at the end of the file, and none once it has read too often. */
  async read(start: number, length: number): Promise<Uint8Array> {
    const end = Math.min(start + length, this.size);
    if (start >= end) return new Uint8Array();
    if (start < this.#start || end > this.#start + this.#block.length) {
      if (++this.#reads > MAX_READS) return new Uint8Array();
      const isWhole = !start && this.size <= BLOCK_BYTES;
      const range = isWhole ? this.file : this.file.slice(start, Math.max(end, start + BLOCK_BYTES));
      [this.#block, this.#start] = [new Uint8Array(await this.#bytesOf(range)), start];
    }
    return this.#block.subarray(start - this.#start, end - this.#start);
  }

  /** Set if the file could not be read, which is no fault of the sender's. */
  failure: { readonly error: unknown } | undefined;

  async #bytesOf(range: Blob): Promise<ArrayBuffer> {
    try {
      return await range.arrayBuffer();
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }

  slice(start: number, end: number): Pick<Blob, 'arrayBuffer'> {
    const arrayBuffer = async (): Promise<ArrayBuffer> => {
      const bytes = await this.read(start, end - start);
      if (bytes.length < Math.min(end, this.size) - start) throw new RangeError('The file takes too many reads.');
      return bytes.slice().buffer;
    };
    return { arrayBuffer };
  }
}

/** Bytes as text with one character for each, for a RegExp to search. */
export const asLatin1 = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);
