// A page has no disk to store uploads on.
import type * as full from './file-places.js';
import { needsFullBuild } from '../errors/definition-error.js';

export const filePlacesOf: typeof full.filePlacesOf = () => needsFullBuild('The option uploads');
