import { expect, it } from 'vitest';
import { bundle, firstExample } from '../support/bundle.js';

const plain = bundle(firstExample());

// The built chunks have hashed names, so each part is known by a text that only it holds.
it.each([
  ['param-mapper/schema', 'toJsonSchema', 'additionalProperties'],
  ['param-mapper/forms', 'formFields', 'maxlength'],
  ['param-mapper/testing', 'isExtractable', 'node:assert'],
  ['param-mapper/node', 'onDisk', 'node:crypto'],
  ['param-mapper/nestjs', 'Mapped', '"@nestjs/common"'],
  ['param-mapper/messages', 'de', 'ist erforderlich'],
  ['param-mapper', 'fileType', 'application/x-7z-compressed'],
  ['class-validator', 'validate', 'whitelistValidation'],
])("bundles %s's %s only for a program that uses it", (from, name, text) => {
  expect(bundle(`import { ${name} } from '${from}'; console.log(${name});`).includes(text)).toBe(true);
  expect(plain.includes(text)).toBe(false);
});

it('bundles only the catalogue that a program names', () => {
  const french = bundle(`import { fr } from 'param-mapper/messages'; console.log(fr);`);
  expect([french.includes('est obligatoire'), french.includes('ist erforderlich')]).toEqual([true, false]);
});
