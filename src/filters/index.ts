export * from './numeric.js';
export * from './text.js';
