// In a page, class-transformer is its ES module, and the CommonJS one would be a second copy.
import type * as full from './imported-storage.js';

export const importedStorage: typeof full.importedStorage = undefined;
