import { mistake } from '../errors/definition-error.js';
import { faultOf } from '../errors/fault.js';
import { heard } from '../errors/promises.js';
import { outOfReach, toFile } from '../types/files.js';
import { bytesOf, decodeText } from './charset.js';
import { exceed, type Limits } from './limits.js';
import { refuseEncoded } from './multipart/parts.js';
import { type Pair, ParamTree, treeOf } from './tree.js';

const CUT_OFF = faultOf('limit:parser', { limit: 'parser' }, 413);

/** Where Fastify cuts a field, unless it is told otherwise. */
const FASTIFY_FIELD_BYTES = 1024 * 1024;

/** Where body parsers leave their work. */
export interface Parsed {
  body?: unknown;
  file?: unknown;
  files?: unknown;
  savedRequestFiles?: FastifyPart[] | null;
  saveRequestFiles?(): Promise<{ values?: object }>;
  formData?(): Promise<unknown>;
}

interface MulterFile {
  fieldname: string;
  originalname: string;
  mimetype: string;
  encoding?: string;
  buffer?: Uint8Array;
  path?: string;
}

interface FastifyPart {
  type: 'field' | 'file';
  fieldname: string;
  fields: Record<string, unknown>;
  value?: unknown;
  valueTruncated?: boolean;
  encoding?: string;
  filename: string;
  mimetype: string;
  file?: { truncated?: boolean };
  filepath?: string;
}

export function refuseConsumed(): never {
  mistake("The request's body", 'has been read already, but is not in its "body". Pass what was read as the source.');
}

/** An upload that a storage engine has put out of our reach. That is a mistake only if a class declares the file. */
function unreadable(param: string, name: string, type: string, cause: unknown): File {
  const refuse = (): never =>
    mistake(`The upload ${param}`, 'cannot be read. Keep it in memory or, on Node 20.16 or later, on disk.', cause);
  return outOfReach(name, type, refuse);
}

/** Only a parser's own record is trusted with a path; a path in the params never is. */
async function openUpload(param: string, name: string, type: string, path: string | undefined): Promise<File> {
  try {
    const fs = globalThis.process?.getBuiltinModule?.('node:fs');
    const blob = path && (await fs?.openAsBlob(path));
    // Node 20 takes a file of 4 GiB or more for a shorter one.
    return blob && blob.size === fs.statSync(path).size
      ? new File([blob], name, { type })
      : unreadable(param, name, type, undefined);
  } catch (error) {
    return unreadable(param, name, type, error);
  }
}

/** By default, multer reads a name's UTF-8 as Latin-1. */
function mended(name: string): string {
  const text = /[\x80-\xff]/.test(name) && /^[\0-\xff]*$/.test(name) && decodeText(bytesOf(name));
  return typeof text === 'string' ? text : name;
}

async function fromMulter({ fieldname, originalname, mimetype, encoding, buffer, path }: MulterFile): Promise<Pair> {
  refuseEncoded(encoding);
  const [param, name] = [mended(fieldname), mended(originalname)];
  if (buffer) return [param, new File([buffer as BlobPart], name, { type: mimetype })];
  return [param, await openUpload(param, name, mimetype, path)];
}

/** Undoes multer's nesting, in which a name's own value stands under the key `''` once other names go on from it. */
function addMulterFields(pairs: Pair[], [name, value]: Pair, depth: number, limits: Limits): void {
  const members = typeof value === 'object' && value ? Object.entries(value) : [];
  const isNested = members.length > 0 && (Array.isArray(value) || !Object.getPrototypeOf(value));
  if (!isNested) return void pairs.push([mended(name), value]);
  if (depth > limits.depth) exceed('depth', limits);
  const areRepeats =
    Array.isArray(value) && members.length === value.length && value.every((item) => typeof item === 'string');
  if (areRepeats) return void pairs.push([mended(name), value]);
  for (const [key, member] of members)
    addMulterFields(pairs, [key ? `${name}[${key}]` : name, member], depth + 1, limits);
}

export const multerFiles = ({ file, files }: Parsed): MulterFile[] =>
  [file, ...Object.values(files ?? {})].flat().filter((upload) => typeof upload === 'object');

function multerPairs(request: Parsed, limits: Limits): (Pair | Promise<Pair>)[] {
  const fields: Pair[] = [];
  for (const pair of Object.entries(request.body ?? refuseConsumed())) addMulterFields(fields, pair, 0, limits);
  return [...fields, ...multerFiles(request).map(fromMulter)];
}

/** With `attachFieldsToBody: 'keyValues'`, only its length tells that a field was cut. */
function isCutText(sent: unknown): boolean {
  if (typeof sent !== 'string' || sent.length * 3 < FASTIFY_FIELD_BYTES) return false;
  // A character that is cut in two becomes U+FFFD, which has three bytes.
  const excess = new TextEncoder().encode(sent).length - FASTIFY_FIELD_BYTES;
  return excess === 0 || (excess > 0 && excess < 3 && sent.endsWith('\ufffd'));
}

const isAmong = (part: unknown, own: unknown): boolean => own === part || (Array.isArray(own) && own.includes(part));

function fromFastify(name: string, sent: unknown, saved: readonly FastifyPart[]): Pair | Promise<Pair> {
  const part = Object(sent) as FastifyPart;
  // A real part is listed among its own `fields`, which no parsed data can be.
  const isPart = part.fieldname === name && isAmong(sent, Object(part.fields)[name]);
  if (!isPart) return [name, isCutText(sent) ? CUT_OFF : (toFile(sent) ?? sent)];
  refuseEncoded(part.encoding);
  if (part.valueTruncated || part.file?.truncated) return [name, CUT_OFF];
  if (part.type === 'field') return [name, part.value];
  const file = toFile(part);
  if (file) return [name, file];
  const { filepath } = saved.find((it) => it.file === part.file) ?? {};
  return openUpload(name, part.filename, part.mimetype, filepath).then((opened) => [name, opened]);
}

function fastifyPairs(body: unknown, saved: readonly FastifyPart[]): (Pair | Promise<Pair>)[] {
  return Object.entries(body ?? {}).flatMap(([name, sent]): (Pair | Promise<Pair>)[] => {
    const parts = Array.isArray(sent) && sent.length > 1 ? sent : [sent];
    // A later part may be refused before anything waits for this one.
    return parts.map((part) => heard(fromFastify(name, part, saved)));
  });
}

function joined(pairs: (Pair | Promise<Pair>)[], limits: Limits): ParamTree | Promise<ParamTree> {
  if (!pairs.some((pair) => pair instanceof Promise)) return treeOf(pairs as Pair[], limits);
  return Promise.all(pairs).then((all) => treeOf(all, limits));
}

async function fromFastifyElsewhere(request: Parsed, limits: Limits): Promise<ParamTree> {
  const saved = request.savedRequestFiles;
  // `formData` works only if the fields are attached to the body, and then there were none.
  if (!saved) return request.formData?.().then(() => new ParamTree(), refuseConsumed) ?? refuseConsumed();
  // A second call gives what the first has saved.
  const { values = saved[0]?.fields } = (await request.saveRequestFiles?.()) ?? {};
  return joined(fastifyPairs(values, saved), limits);
}

/** The fields and files of a multipart body that multer or Fastify has parsed. */
export function withUploads(request: Parsed, limits: Limits): ParamTree | Promise<ParamTree> {
  // On Fastify's request, `file` is a method.
  if (typeof request.file !== 'function') return joined(multerPairs(request, limits), limits);
  if (request.body === undefined) return fromFastifyElsewhere(request, limits);
  return joined(fastifyPairs(request.body, request.savedRequestFiles ?? []), limits);
}
