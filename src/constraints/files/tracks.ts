// MP4 and WebM hold video and audio alike, and what a phone or a browser records says which only in its tracks.

import { type FileWindow, viewOf, asLatin1 } from './window.js';

const MAX_BOXES = 256;

/** The boxes of an MP4 that lie from `start` to `end`, each with the range of its content. */
async function boxesIn(
  file: FileWindow,
  start: number,
  end: number,
): Promise<[name: string, start: number, end: number][]> {
  const boxes: [string, number, number][] = [];
  for (let at = start; at + 8 <= end && boxes.length < MAX_BOXES;) {
    const head = await file.read(at, 16);
    if (head.length < 8) break;
    const stated = viewOf(head).getUint32(0);
    const isLong = stated === 1 && head.length === 16;
    const size = isLong ? Number(viewOf(head).getBigUint64(8)) : stated || end - at;
    if (size < 8) break;
    boxes.push([asLatin1(head.subarray(4, 8)), at + (isLong ? 16 : 8), at + size]);
    at += size;
  }
  return boxes;
}

export async function isAudioMp4(file: FileWindow): Promise<boolean> {
  let ranges = [[0, file.size]];
  for (const wanted of ['moov', 'trak', 'mdia', 'hdlr']) {
    const found = [];
    for (const [start = 0, end = 0] of ranges.slice(0, MAX_BOXES)) found.push(...(await boxesIn(file, start, end)));
    ranges = found.filter(([name]) => name === wanted).map(([, ...range]) => range);
  }
  const kinds = [];
  for (const [start = 0] of ranges) kinds.push(asLatin1(await file.read(start + 8, 4)));
  return kinds.includes('soun') && !kinds.includes('vide');
}

/** Each track names its codec, as in `A_OPUS` or `V_VP9`, before the first cluster of media. */
export async function isAudioWebm(file: FileWindow): Promise<boolean> {
  // eslint-disable-next-line no-control-regex -- a cluster's id
  const [tracks = ''] = asLatin1(await file.read(0, 16_384)).split(/\x1f\x43\xb6\x75/, 1);
  return /\x86[\x80-\xff]A_/.test(tracks) && !/\x86[\x80-\xff]V_/.test(tracks);
}
