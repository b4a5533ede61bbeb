// A page checks one form at a time, so generated code would not be worth its download.
import { interpret } from '../engine/interpreter.js';
import type * as full from './engines.js';

export const bestEngine: typeof full.bestEngine = () => interpret;

export const recompileWhenHot: typeof full.recompileWhenHot = () => undefined;
