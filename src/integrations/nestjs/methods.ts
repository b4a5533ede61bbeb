import { type Class, lineage } from '../../types/classes.js';

/** The names of a controller's methods, inherited ones too. */
export const methodsOf = (controller: object): string[] => [
  ...new Set(lineage(controller as Class).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))),
];
