// @ts-expect-error -- this file of class-transformer's has no types beside it
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';

/** The records of class-transformer's CommonJS build, which Node runs, and which Nest's mapped types use. */
export const importedStorage: Record<string, unknown> | undefined = defaultMetadataStorage;
