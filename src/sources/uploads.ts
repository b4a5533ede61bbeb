import { mistake } from '../errors/definition-error.js';
import { toFile } from '../types/files.js';
import { bytesOf, decodeText } from './charset.js';
import type { Limits } from './limits.js';
import { type Pair, type ParamTree, treeOf } from './tree.js';

/** Where body parsers leave their work. */
export interface Parsed {
  body?: unknown;
  file?: unknown;
  files?: unknown;
}

interface MulterFile {
  fieldname: string;
  originalname: string;
  mimetype: string;
  buffer?: Uint8Array;
  path?: string;
}

async function fromMulter({ fieldname, originalname, mimetype, buffer, path }: MulterFile): Promise<Pair> {
  // Only multer's own record is trusted with a path; a path in the params never is.
  const content = buffer ?? (path && (await globalThis.process?.getBuiltinModule?.('node:fs').openAsBlob(path)));
  if (!content)
    mistake(
      `The upload ${fieldname}`,
      "cannot be read. Use multer's memory storage, or its disk storage on Node 20.16 or later.",
    );
  // By default, multer reads a name's UTF-8 as Latin-1.
  const mended = /^[\0-\xff]*$/.test(originalname) && decodeText(bytesOf(originalname));
  return [
    fieldname,
    new File([content as BlobPart], typeof mended === 'string' ? mended : originalname, { type: mimetype }),
  ];
}

/** With `attachFieldsToBody`, Fastify wraps each part in an object. */
function fromFastify(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(fromFastify);
  const { type, value, fields } = Object(part) as Record<string, unknown>;
  // A real part is listed among its own `fields`, which no parsed data can be.
  const isField = type === 'field' && [Object(fields)[(part as MulterFile).fieldname]].flat().includes(part);
  return isField ? value : (toFile(part) ?? part);
}

/** The fields and files of a multipart body that multer or Fastify has parsed. */
export function withUploads({ body, file, files }: Parsed, limits: Limits): ParamTree | Promise<ParamTree> {
  const fields = Object.entries(body ?? {}).map(([name, part]): Pair => [name, fromFastify(part)]);
  // On Fastify's request, `file` and `files` are methods.
  const uploads = [file, ...Object.values(files ?? {})].flat().filter((upload) => typeof upload === 'object');
  if (!uploads.length) return treeOf(fields, limits);
  return Promise.all((uploads as MulterFile[]).map(fromMulter)).then((pairs) => treeOf([...fields, ...pairs], limits));
}
