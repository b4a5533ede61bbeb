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

/** Where uploads are kept. Get one from `onDisk` and pass it on; its members are for the library's own use. */
export interface Uploads {
  /** Begins a file. */
  open(): FileSink;
}

export interface FileCount {
  readonly most: number;
  /** For each further file. */
  readonly fault: Fault;
  /** The property that then has too many items, with the fault of its `count`. */
  readonly overfull?: readonly [owner: object, fault: Fault] | undefined;
}

/** A place in a class at which files may be sent. */
export interface FilePlace {
  /** Its property. */
  readonly owner: object;
  /** Matches the keys of a param's name, each after a NUL. */
  readonly pattern: RegExp;
  /** Its `fileSize`, with the fault for a larger file. */
  readonly size: { readonly maxBytes: number; readonly fault: Fault } | undefined;
  /** How many files the lists around it allow. None if one of them has no limit. */
  readonly count: FileCount | undefined;
}

/** The files that are stored for one request, which several calls may read. */
export class StoredFiles {
  /** The lists and records that were sent more files than their `count` allows. */
  readonly overfull = new Map<object, Fault>();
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

  /** A list whose last files were dropped has failed for that, and so its `count` has never run. */
  countFaultOf(owner: object): Fault | undefined {
    return this.#held?.overfull.get(owner);
  }

  release(isRefused: boolean): Promise<void> | undefined {
    return this.#held?.release(isRefused);
  }
}

/** Stands for a file that was dropped. Several classes of a union may take it, and each has its own words for that. */
export class DroppedFile extends Fault {
  constructor(
    private readonly faults: ReadonlyMap<object | undefined, Fault>,
    private readonly usual: Fault,
  ) {
    super(usual.code, usual.message, usual.details, 413);
  }

  faultAt(owner: object | undefined): Fault {
    return this.faults.get(owner) ?? this.usual;
  }
}
