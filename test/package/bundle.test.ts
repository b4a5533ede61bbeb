import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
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

const kilobytes = (code) => gzipSync(code, { level: 9 }).length / 1000;

it('keeps the weights that the manual states', () => {
  expect(kilobytes(bundle(`import { RequestError } from 'param-mapper'; console.log(RequestError);`))).toBeLessThan(10);
  expect(kilobytes(plain)).toBeLessThan(97);
});

const run = (code) => execFileSync(process.execPath, ['--input-type=module'], { input: code, encoding: 'utf8' }).trim();

const ON_NODE = `import { IncomingMessage } from 'node:http';
  import { checkRequest, Param } from 'param-mapper';
  class Search { @Param({ type: Number }) page; }
  const request = Object.assign(new IncomingMessage(), { url: '/?page=2' });
  console.log(await checkRequest(Search, request).then(({ value }) => value.page, String));`;

it.each([
  ['workerd', ['workerd', 'worker', 'browser']],
  ["Vercel's edge", ['edge-light', 'browser', 'module']],
  ['a web worker', ['worker', 'browser', 'module']],
  ["Jest's jsdom", ['browser']],
])('gives %s the whole library', (_, conditions) => {
  const code = bundle(ON_NODE, { conditions });
  expect([code.includes('new Function'), run(code)]).toEqual([true, '2']);
});

it("gives a page no compiler, and never takes a request of Node's for params there", () => {
  expect(plain.includes('new Function')).toBe(false);
  expect(run(bundle(ON_NODE))).toMatch(/^DefinitionError: A request of Node's is not in the browser build/);
});

it.each([[undefined], [['workerd']]])("keeps other libraries' rules, with the conditions %s", (conditions) => {
  const program = `import { Transform } from 'class-transformer';
    import { Min } from 'class-validator';
    import { checkRequestSync, Param } from 'param-mapper';
    class Line { @Param({ type: Number }) @Transform(({ value }) => value - 1) @Min(1) qty; }
    console.log(checkRequestSync(Line, 'qty=1').issues[0].code, checkRequestSync(Line, 'qty=2').value.qty);`;
  expect(run(bundle(program, { conditions }))).toBe('min 1');
});

it('serves a page that has required us too, as a package of shared classes may', () => {
  const program = `import { checkRequestSync } from 'param-mapper';
    const { Constraint, le, Param } = require('param-mapper');
    class Line { @Param({ type: Number }) @Constraint(le(3)) qty; }
    console.log(checkRequestSync(Line, 'qty=9').issues[0].code);`;
  expect(run(bundle(program))).toBe('le');
});

it('keeps what a bare import does', () => {
  expect(run(bundle(`import 'param-mapper'; console.log(typeof Reflect.getMetadata);`))).toBe('function');
  expect(bundle(`import 'param-mapper/nestjs';`, { conditions: ['node'] })).toContain('createPipesFn');
});
