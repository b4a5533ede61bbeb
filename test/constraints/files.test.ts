// The samples are made by test/files/make.sh.
import * as api from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, read } from '../support/outcome.js';
import { form, sample } from '../support/uploads.js';

const { checkRequest, fileType, imageSize } = api;
const check = (file, ...rules) => checkRequest(holding(File, {}, ...rules), { x: file });

/** The type that the file then has, or false. */
const typeAfter = async (file, ...types) => (await check(file, fileType(...types))).value?.x.type ?? false;
const text = (content, type = '') => new File([content], 'a', { type });

describe('fileType', () => {
  it.each([
    ['sheet.xls', 'application/vnd.ms-excel'],
    ['letter.doc', 'application/msword'],
    ['sheet.xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
    ['letter.docx', 'application/vnd.openxmlformats-officedocument.wordprocessingml.document'],
    ['sound.m4a', 'audio/mp4'],
    ['android.m4a', 'audio/mp4'],
    ['sound.opus', 'audio/ogg'],
    ['sound.webm', 'audio/webm'],
    ['sound.mp3', 'audio/mpeg'],
    ['sound.wav', 'audio/x-wav', 'audio/wav'],
    ['android.m4a', 'audio/*', 'audio/mp4'],
    ['video.mp4', 'video/*', 'video/mp4'],
    ['video.webm', 'video/webm'],
    ['picture.heic', 'image/heic'],
    ['picture.avif', 'image/*', 'image/avif'],
    ['picture.bmp', 'image/bmp'],
    ['picture.gif', 'image/gif'],
    ['animated.png', 'image/png'],
    ['picture.jpg', 'image/jpg', 'image/jpeg'],
  ])('takes %s as %s, and gives it the type that was found', async (name, allowed, found = allowed) => {
    expect(await typeAfter(sample(name, 'text/html'), allowed)).toBe(found);
  });

  it.each([
    ['installer.msi', 'application/vnd.ms-excel'],
    ['installer.msi', 'application/msword'],
    ['letter.doc', 'application/vnd.ms-excel'],
    ['sheet.xls', 'application/msword'],
    ['video.mp4', 'audio/*'],
    ['video.webm', 'audio/*'],
    ['picture.avif', 'image/heic'],
    ['picture.bmp', 'text/csv'],
  ])('does not take %s as %s', async (name, allowed) => {
    expect(await typeAfter(sample(name, allowed), allowed)).toBe(false);
  });

  it.each(['BMI,age', 'GIFT_CODE,value', 'MZN,rate', 'ID3,name', 'FORM,x', 'BZh,a'])(
    'takes %s for text',
    async (line) => {
      const file = text(`${line}\n1,2\n`);
      expect([await typeAfter(file, 'text/csv'), await typeAfter(file, 'image/*', 'audio/*')]).toEqual([
        'text/csv',
        false,
      ]);
    },
  );

  it("knows XML by both names, and keeps the sender's choice among kinds of text", async () => {
    expect(await typeAfter(text('<?xml version="1.0"?><a/>'), 'text/xml')).toBe('application/xml');
    expect(await typeAfter(text('a,b', 'text/csv'), 'text/plain', 'text/csv')).toBe('text/csv');
    expect(await typeAfter(text('[1]', 'application/json'), 'text/csv', 'application/json')).toBe('application/json');
    expect(await typeAfter(text('a,b', 'text/html'), 'text/*')).toBe('text/plain');
  });

  it("does not take a spreadsheet's streams under the class id of an installer", async () => {
    const [sheet, installer] = await Promise.all(
      ['sheet.xls', 'installer.msi'].map(async (name) => Buffer.from(await sample(name).arrayBuffer())),
    );
    const classIdAt = (bytes) => (bytes.readUInt32LE(48) + 1) * 512 + 80;
    installer.copy(sheet, classIdAt(sheet), classIdAt(installer), classIdAt(installer) + 16);
    expect(await typeAfter(new File([sheet], 'a.xls'), 'application/vnd.ms-excel')).toBe(false);
  });

  it('finds a document behind a long first entry of unstated size', async () => {
    const head = Buffer.alloc(31);
    head.write('PK\x03\x04\x14\0\x08\0\x08', 'latin1');
    head.write('\x01\0\0\0a', 26, 'latin1');
    const xlsx = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
    const behind = (name) => new File([head, Buffer.alloc(3e6, 'x'), sample(name)], name);
    expect([await typeAfter(behind('sheet.xlsx'), xlsx), await typeAfter(behind('letter.docx'), xlsx)]).toEqual([
      xlsx,
      false,
    ]);
  });

  it.each(['<img src=x onerror=alert(1)>', '<?xml version="1.0"?><html/>', '<?xml version="1.0"?><s:svg/>'])(
    'lets no wildcard cover %s',
    async (markup) => {
      expect(await typeAfter(text(markup), 'application/*', 'text/*', 'image/*')).toBe(false);
    },
  );

  it('takes the control characters of old CSV files, and no others', async () => {
    expect([await typeAfter(text('a,b\vc\r\n\x1a'), 'text/csv'), await typeAfter(text('a\x1ab'), 'text/csv')]).toEqual([
      'text/csv',
      false,
    ]);
  });

  it('gives the found type in a list, under or(), and to the next rule', async () => {
    const rules = [api.or(fileType('application/pdf'), fileType('image/*')), (file) => file.type === 'image/png'];
    const { value } = await checkRequest(
      holding([File], {}, ...rules),
      form(['x', sample('picture.png', 'text/html')]),
    );
    expect(value.x.map(({ name, type }) => [name, type])).toEqual([['picture.png', 'image/png']]);
  });

  it.each(['video.mp4', 'sheet.xls', 'picture.png', 'sound.webm'])('reads little of a long %s', async (name) => {
    let bytesRead = 0;
    const file = new File([sample(name), new Uint8Array(20e6)], name);
    file.slice = (start, end) => {
      const piece = File.prototype.slice.call(file, start, end);
      bytesRead += piece.size;
      return piece;
    };
    file.stream = file.arrayBuffer = () => expect.unreachable();
    expect(await typeAfter(file, 'video/*', 'audio/*', 'image/*', 'application/vnd.ms-excel')).toBeTruthy();
    expect(bytesRead).toBeLessThan(300_000);
  });
});

describe('imageSize', () => {
  it.each(['png', 'jpg', 'gif', 'webp', 'avif'])('measures a picture.%s of 64 by 48', async (type) => {
    const passes = async (bounds) => (await check(sample(`picture.${type}`), imageSize(bounds))).ok;
    expect(await passes({ minWidth: 64, maxWidth: 64, minHeight: 48, maxHeight: 48 })).toBe(true);
    for (const bounds of [{ minWidth: 65 }, { maxWidth: 63 }, { minHeight: 49 }, { maxHeight: 47 }])
      expect(await passes(bounds)).toBe(false);
  });

  it('finds the size of a JPEG behind long metadata', async () => {
    const jpeg = sample('picture.jpg');
    const comment = Buffer.concat([Buffer.from([0xff, 0xfe, 0xff, 0xff]), Buffer.alloc(0xfffd)]);
    const file = new File([jpeg.slice(0, 2), ...Array(6).fill(comment), jpeg.slice(2)], 'a.jpg');
    expect((await check(file, imageSize({ minWidth: 64 }))).ok).toBe(true);
  });

  it.each([
    text('words'),
    text('<svg width="1" height="1"/>'),
    sample('picture.bmp'),
    new File([sample('picture.png').slice(0, 18)], 'a'),
  ])('fails what it cannot measure: case %#', async (file) => {
    expect((await check(file, imageSize({ maxWidth: 100, maxHeight: 90 }))).issues).toMatchObject([
      {
        code: 'image_size',
        message: 'x must be an image that is at most 100 pixels wide, at most 90 pixels high.',
        details: { maxWidth: 100, maxHeight: 90 },
      },
    ]);
  });

  it.each([{}, { width: 1 }, { minWidth: 2, maxWidth: 1 }, { maxHeight: -1 }])('cannot be given %j', (bounds) => {
    expect(() => imageSize(bounds)).toThrow(api.DefinitionError);
  });
});

it('takes an empty file named undefined for blank, but no other', async () => {
  const sent = [new File([], 'undefined'), new File(['a'], 'undefined'), new File([], 'a')];
  const results = await Promise.all(sent.map((file) => read(File, file)));
  expect(results.map((it) => it.name ?? it)).toEqual(['!required', 'undefined', 'a']);
});
