// Office's newer formats are ZIP files. file-type reads one from its start, and gives up at a long entry. The directory at
// its end names them all.

import { asLatin1, type FileWindow, viewOf } from './window.js';

const OPEN_XML = 'application/vnd.openxmlformats-officedocument';

const BY_ENTRY = [
  ['word/document.xml', `${OPEN_XML}.wordprocessingml.document`],
  ['xl/workbook.xml', `${OPEN_XML}.spreadsheetml.sheet`],
  ['ppt/presentation.xml', `${OPEN_XML}.presentationml.presentation`],
] as const;

const END_BYTES = 22;
const ENTRY_BYTES = 46;
const MAX_DIRECTORY_BYTES = 1_000_000;

/** None if the archive ends in a comment, which no office program writes. */
async function namesIn(file: FileWindow): Promise<string[]> {
  const end = await file.read(Math.max(file.size - END_BYTES, 0), END_BYTES);
  if (end.length < END_BYTES || asLatin1(end.subarray(0, 4)) !== 'PK\x05\x06') return [];
  const size = viewOf(end).getUint32(12, true);
  if (size > Math.min(MAX_DIRECTORY_BYTES, file.size - END_BYTES)) return [];
  const directory = await file.read(file.size - END_BYTES - size, size);
  const lengthAt = (at: number): number => viewOf(directory).getUint16(at, true);
  const names: string[] = [];
  for (let at = 0; at + ENTRY_BYTES <= directory.length;) {
    const nameEnd = at + ENTRY_BYTES + lengthAt(at + 28);
    names.push(asLatin1(directory.subarray(at + ENTRY_BYTES, nameEnd)));
    at = nameEnd + lengthAt(at + 30) + lengthAt(at + 32);
  }
  return names;
}

/** The media type of a ZIP file that is a document of Office's. One with macros is of another type. */
export async function openXmlTypeOf(file: FileWindow): Promise<string | undefined> {
  const names = await namesIn(file);
  if (!names.includes('[Content_Types].xml') || names.some((name) => /vbaProject/i.test(name))) return undefined;
  return BY_ENTRY.find(([name]) => names.includes(name))?.[1];
}
