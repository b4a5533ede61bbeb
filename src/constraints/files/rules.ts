import { shown, mistake, checkOptionNames } from '../../errors/definition-error.js';
import { defaultMessage, sizeInWords } from '../../errors/message.js';
import type { ConstraintDefinition } from '../constraint.js';
import { checkSizes, rule } from '../rule.js';
import { usualName, formatName } from './names.js';
import { typesOf } from './sniff.js';
import { asLatin1 } from './window.js';

/** Passes a file of at most `maxBytes`. */
export function fileSize(maxBytes: number): ConstraintDefinition<File> {
  checkSizes('fileSize', maxBytes);
  const ownMessage = defaultMessage('file_size', { size: sizeInWords(maxBytes) });
  const traits = { kinds: ['file'] as const, details: { max: maxBytes }, ownMessage, maxBytes };
  return rule('file_size', traits, (file: File) => file.size <= maxBytes);
}

/** Those of a file's types that are allowed. SVG and HTML can hold scripts, so they have to be asked for by name. */
function allowedAmong(types: readonly string[], allowed: readonly string[]): string[] {
  const needsName = types.some((type) => /svg|html/.test(type));
  return types.filter((type) => allowed.includes(type) || (!needsName && allowed.includes(type.replace(/\/.*/, '/*'))));
}

/** Passes a file whose content is of one of these media types, such as `application/pdf` or `image/*`, and gives it that `type`. */
export function fileType(...types: string[]): ConstraintDefinition<File> {
  if (!types.length || !types.every((type) => /^[a-z]+\/(?:\*|[\w.+-]+)$/.test(shown(type))))
    mistake(`fileType(${shown(...types)})`, "needs media types, such as 'image/png' or 'image/*'.");
  const allowed = types.map(usualName);
  const passedAs = new WeakMap<File, string>();
  const traits = {
    kinds: ['file'] as const,
    details: { types: Object.freeze(types) },
    ownMessage: defaultMessage('file_type', { formats: [...new Set(types.map(formatName))] }),
    isAsync: true as const,
    attributes: { accept: types.join() },
    typeFound: (file: File) => passedAs.get(file),
  };
  return rule('file_type', traits, async (file: File) => {
    const fitting = allowedAmong(await typesOf(file), allowed);
    // Only the sender can tell CSV or JSON from other text.
    const found = fitting.find((type) => type === file.type && /^text\/|json$/.test(type)) ?? fitting[0];
    if (found) passedAs.set(file, found);
    return !!found;
  });
}

/** The bounds of {@link imageSize}, in pixels. */
interface Pixels {
  readonly minWidth?: number;
  readonly maxWidth?: number;
  readonly minHeight?: number;
  readonly maxHeight?: number;
}

const WORDS = {
  minWidth: 'word:min_width',
  maxWidth: 'word:max_width',
  minHeight: 'word:min_height',
  maxHeight: 'word:max_height',
} as const;

/** A JPEG's size stands after its metadata, which is seldom long. */
const HEADER_BYTES = [4096, 262_144, 16_777_216];

async function measure(file: File): Promise<{ width: number; height: number } | undefined> {
  const { imageDimensionsFromData } = await import('image-dimensions');
  for (const length of HEADER_BYTES) {
    const head = new Uint8Array(await file.slice(0, length).arrayBuffer());
    const size = orUndefined(() => imageDimensionsFromData(head));
    const mayComeLater = head[0] === 0xff || asLatin1(head.subarray(4, 8)) === 'ftyp';
    if (size || length >= file.size || !mayComeLater) return size;
  }
  return undefined;
}

function orUndefined<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Passes a PNG, JPEG, GIF, WebP, AVIF or HEIC image within these bounds. Only its header is read. */
export function imageSize(bounds: Pixels): ConstraintDefinition<File> {
  checkOptionNames('imageSize()', bounds, Object.keys(WORDS));
  const { minWidth = 0, maxWidth = Infinity, minHeight = 0, maxHeight = Infinity } = bounds;
  checkSizes('imageSize', minWidth, maxWidth);
  checkSizes('imageSize', minHeight, maxHeight);
  const given = Object.entries(bounds).filter(([, amount]) => amount !== undefined) as [keyof Pixels, number][];
  if (!given.length) mistake('imageSize()', 'needs one or more bounds: imageSize({ maxWidth: 512 }).');
  const ownMessage = defaultMessage('image_size', {
    bounds: given.map(([name, amount]) => defaultMessage(WORDS[name], { amount })),
  });
  const traits = { kinds: ['file'] as const, details: Object.fromEntries(given), ownMessage, isAsync: true as const };
  const isWithin = (pixels: number, min: number, max: number): boolean => pixels > 0 && pixels >= min && pixels <= max;
  return rule('image_size', traits, async (file: File) => {
    const size = await measure(file);
    return !!size && isWithin(size.width, minWidth, maxWidth) && isWithin(size.height, minHeight, maxHeight);
  });
}
