// The browser build has no scan.
import type * as full from './layout.js';

export const layoutFor: typeof full.layoutFor = () => undefined;
