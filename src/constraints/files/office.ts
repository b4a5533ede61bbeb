// Office's older formats share a container, [MS-CFB], with installers and much else. The streams at its top tell which
// it is. The detector that file-type offers goes by a class id, which many programs that write .xls leave empty.

import { type FileWindow, viewOf } from './window.js';

const BY_STREAM: Readonly<Record<string, string>> = {
  Workbook: 'application/vnd.ms-excel',
  Book: 'application/vnd.ms-excel',
  WordDocument: 'application/msword',
  'PowerPoint Document': 'application/vnd.ms-powerpoint',
};

/** The first four bytes of the class ids of an installer, its patch and its transform. */
const INSTALLERS = [0x000c1084, 0x000c1086, 0x000c1082];

const ENTRY_BYTES = 128;
const FAT_SECTORS_IN_HEADER = 109;
/** From here on, a sector's or an entry's number stands for none. */
const NONE = 0xfffffffa;
const MAX_ENTRIES = 2048;

class Container {
  readonly #sectorBytes: number;
  /** The sectors of the directory, as far as they have been followed. */
  readonly #directory: number[];

  constructor(
    private readonly file: FileWindow,
    private readonly header: DataView,
  ) {
    this.#sectorBytes = header.getUint16(30, true) === 12 ? 4096 : 512;
    this.#directory = [header.getUint32(48, true)];
  }

  async #read(sector: number, offset: number, length: number): Promise<DataView> {
    return viewOf(await this.file.read((sector + 1) * this.#sectorBytes + offset, length));
  }

  async #numberAt(sector: number, index: number): Promise<number> {
    return (await this.#read(sector, index * 4, 4)).getUint32(0, true);
  }

  /** Where one sector of the table of chains lies. The header lists the first ones, and a chain of its own the rest. */
  async #tableSector(position: number): Promise<number> {
    if (position < FAT_SECTORS_IN_HEADER) return this.header.getUint32(76 + position * 4, true);
    const listed = this.#sectorBytes / 4 - 1;
    let sector = this.header.getUint32(68, true);
    let index = position - FAT_SECTORS_IN_HEADER;
    for (; index >= listed; index -= listed) sector = await this.#numberAt(sector, listed);
    return this.#numberAt(sector, index);
  }

  async entry(number: number): Promise<DataView> {
    const sectors = this.#directory;
    const offset = number * ENTRY_BYTES;
    const numbers = this.#sectorBytes / 4;
    while (sectors.length <= offset / this.#sectorBytes) {
      const last = sectors.at(-1) as number;
      if (last * this.#sectorBytes > this.file.size || sectors.length > MAX_ENTRIES)
        throw new RangeError('The directory has ended.');
      sectors.push(await this.#numberAt(await this.#tableSector(Math.floor(last / numbers)), last % numbers));
    }
    return this.#read(
      sectors[Math.floor(offset / this.#sectorBytes)] as number,
      offset % this.#sectorBytes,
      ENTRY_BYTES,
    );
  }
}

function nameOf(entry: DataView): string {
  const length = Math.min(entry.getUint16(64, true) / 2 - 1, 31);
  return String.fromCharCode(...Array.from({ length }, (_, at) => entry.getUint16(at * 2, true)));
}

async function readType(file: FileWindow): Promise<string | undefined> {
  const container = new Container(file, viewOf(await file.read(0, 512)));
  const root = await container.entry(0);
  if (INSTALLERS.includes(root.getUint32(80, true))) return undefined;
  const numbers = new Set([root.getUint32(76, true)]);
  for (const number of numbers) {
    if (number >= NONE) continue;
    if (numbers.size > MAX_ENTRIES) break;
    const entry = await container.entry(number);
    const name = nameOf(entry);
    if (Object.hasOwn(BY_STREAM, name)) return BY_STREAM[name];
    numbers.add(entry.getUint32(68, true)).add(entry.getUint32(72, true));
  }
  return undefined;
}

/** The media type of a file in that container, if it is a document of Office's. */
export const officeTypeOf = (file: FileWindow): Promise<string | undefined> => readType(file).catch(() => undefined);
