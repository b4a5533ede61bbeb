// The general reader gives the same, and a page has no use for the speed.
import type * as full from './usual-json.js';

export const parseUsualJson: typeof full.parseUsualJson = () => undefined;
