// What the core needs of a place for uploads, which `param-mapper/node` provides.

import { Fault } from '../../errors/fault.js';

/** One file that is being stored. */
export interface FileSink {
  write(bytes: Uint8Array): void;
  /** A promise if the sender has to wait. It rejects if the file cannot be written. */
  drained(): Promise<void> | undefined;
  /** Gives what makes a `File` of the content. */
  close(): Promise<(name: string, type: string) => File>;
  /** Ends any writing, and removes the file. It never rejects. */
  remove(): Promise<void>;
}

/** Where uploads are kept, as `onDisk` gives it. */
export interface Uploads {
  /** Begins a file. */
  open(): FileSink;
}

/** A place in a class at which files may be sent. */
export interface FilePlace {
  /** Matches the keys of a param's name, each after a NUL. */
  readonly pattern: RegExp;
  /** Its `fileSize`, with the fault for a larger file. */
  readonly size: { readonly maxBytes: number; readonly fault: Fault } | undefined;
  /** How many files the lists around it allow, and the fault for more. None if one of them has no limit. */
  readonly count: { readonly most: number; readonly fault: Fault } | undefined;
}

/** The files that are stored for one request, which several calls may read. */
export class StoredFiles {
  readonly #sinks: FileSink[] = [];
  #removal: Promise<unknown> | undefined;
  #calls = 0;
  #isRefused = false;

  constructor(private readonly uploads: Uploads) {}

  get isRemoved(): boolean {
    return !!this.#removal;
  }

  open(): FileSink {
    const sink = this.uploads.open();
    this.#sinks.push(sink);
    return sink;
  }

  async remove(): Promise<void> {
    const sinks = this.#sinks.splice(0);
    await (this.#removal = Promise.all([this.#removal, ...sinks.map((sink) => sink.remove())]));
  }

  /** A call begins to read them. */
  hold(): void {
    this.#calls++;
  }

  /** After a refusal, they stay only while another call is reading them. */
  release(isRefused: boolean): Promise<void> | undefined {
    this.#isRefused ||= isRefused;
    return --this.#calls === 0 && this.#isRefused ? this.remove() : undefined;
  }
}

/** One call's part in its request's uploads. */
export class Reception {
  #held: StoredFiles | undefined;

  constructor(
    readonly uploads: Uploads,
    readonly places: readonly FilePlace[],
  ) {}

  hold(files: StoredFiles): void {
    if (!this.#held) (this.#held = files).hold();
  }

  release(isRefused: boolean): Promise<void> | undefined {
    return this.#held?.release(isRefused);
  }
}

/** Stands for a file that was dropped because its list was full. The fault is the list's. */
export class SurplusFile extends Fault {
  constructor({ code, message, details, status }: Fault) {
    super(code, message, details, status);
  }
}
