// The general reader gives the same, and a page has no use for the speed.
import { pairsOf } from './query.js';
import type * as full from './scan.js';
import { treeOf } from './tree.js';

export const scanQuery: typeof full.scanQuery = (text, _layout, limits) => treeOf(pairsOf(text), limits);
