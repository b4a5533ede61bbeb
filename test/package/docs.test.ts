import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import express from 'express';
import { en } from 'param-mapper/messages';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import ts from 'typescript';
import { build } from 'vite';
import { expect, it, onTestFinished, vi } from 'vitest';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { blocksOf, pages } from '../support/manual.js';
import { formDataOf, serve } from '../support/servers.js';
import { compile } from './compile.js';

const run = promisify(execFile);

// The matrix compiles and runs the example for Jest.
const examples = pages
  .flatMap((page) =>
    blocksOf(page).map(({ source, file }, index) => ({
      path: `${basename(page, '.md')}/${file ?? `${index + 1}.ts`}`,
      source: source
        .replace('.listen(3000)', '.listen(process.env.SOCKET!)')
        .replace('{ port: 3000 }', '{ path: process.env.SOCKET }'),
      standsAlone: !file && !/^declare (?!module)|\.listen\(/m.test(source),
    })),
  )
  .filter(({ path }) => !path.endsWith('.spec.ts'));
const { folder, errors } = compile('docs', Object.fromEntries(examples.map(({ path, source }) => [path, source])), {
  jsx: ts.JsxEmit.ReactJSX,
});

it('has examples that compile under tsc --strict', () => expect(errors).toEqual([]));

it.concurrent.each(examples.filter(({ standsAlone }) => standsAlone))(
  '$path runs, and prints what its comments say',
  async ({ path, source }) => {
    const { stdout } = await run(process.execPath, [join(folder, path.replace(/ts$/, 'js'))], {
      env: { NO_COLOR: '1' },
    });
    const squeezed = (text) => text.replace(/\s+/g, '');
    const promised = [...source.matchAll(/console\.log\(.*\);((?:\s*\/\/ .*)+)/g)].map(([, comments]) =>
      comments.replaceAll('// ', ''),
    );
    expect(promised, 'An example that runs must show what it prints.').not.toEqual([]);
    expect(squeezed(stdout)).toBe(squeezed(promised.join('')));
  },
);

/** In what a command is said to print, `…` stands for any text. */
const patternOf = (promised) =>
  new RegExp(`^${promised.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replaceAll('…', '.*')}$`);

it.each(['getting-started', 'recipes'])('the app of %s answers each curl as the page says', async (page) => {
  const home = mkdtempSync(join(tmpdir(), 'docs-'));
  const env = { PATH: process.env.PATH, SOCKET: join(home, 'socket') };
  const app = spawn(process.execPath, [join(folder, page, 'main.js')], {
    env,
    cwd: home,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => {
    app.kill();
    rmSync(home, { recursive: true });
  });
  await vi.waitUntil(() => existsSync(env.SOCKET), 50_000);

  const script = blocksOf(`docs/${page}.md`, 'sh').map(({ source }) => source);
  const calls = [...script.join('').matchAll(/([^#]+)^# (.*)\n/gm)];
  expect(calls).toHaveLength(script.join('').match(/\bcurl /g).length);
  for (const [, command, promised] of calls) {
    const toSocket = command.replace('curl ', 'curl --unix-socket "$SOCKET" ');
    expect((await run('sh', ['-c', toSocket], { env })).stdout, command).toMatch(patternOf(promised));
  }
});

it.skipIf(!chromiumPath)('the form of react-hook-form, built by Vite, shows its issues and is sent', async () => {
  const page = 'docs/react-hook-form.md';
  const root = join(folder, 'vite');
  mkdirSync(root);
  for (const { file, source } of blocksOf(page)) writeFileSync(join(root, file), source);
  writeFileSync(join(root, 'tsconfig.json'), blocksOf(page, 'json')[0].source);
  writeFileSync(join(root, 'index.html'), '<div id="root"></div><script type="module" src="/main.tsx"></script>');
  await build({ root, configFile: false, logLevel: 'error' });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(await serve(express().use(express.static(join(root, 'dist')))));
  async function sendAndSee(selector, texts) {
    await tab.getByRole('button', { name: 'Sign up' }).click();
    await expect.poll(() => tab.locator(selector).allInnerTexts(), { timeout: 10_000 }).toEqual(texts);
  }
  const choose = (size) =>
    tab.getByLabel('Photo').setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: Buffer.alloc(size) });

  await tab.getByLabel('Age').fill('7');
  await sendAndSee('small', ['Name is required.', 'Age must be from 18 to 120.', '']);

  await tab.getByLabel('Name').fill(' Ann ');
  await tab.getByLabel('Age').fill('30');
  await sendAndSee('output', ['{"name":"Ann","age":30,"topics":[]}']);

  await choose(1_000_001);
  await sendAndSee('small', ['', '', 'Photo must be no larger than 1 MB.']);

  await choose(5);
  await tab.getByLabel('Offers').check();
  await sendAndSee('output', ['{"name":"Ann","age":30,"topics":["offers"],"photo":"me.png"}']);
});

it.each(['express', 'fastify', 'hono'])('the %s app of the manual maps a task, and describes that', async (name) => {
  const home = mkdtempSync(join(tmpdir(), 'docs-'));
  const env = { PATH: process.env.PATH, SOCKET: join(home, 'socket') };
  // Hono's app is only exported.
  const start = `const { default: app } = await import(process.argv[1]);
    if (app) (await import('@hono/node-server')).createAdaptorServer(app).listen(process.env.SOCKET);`;
  const app = spawn(process.execPath, ['--input-type=module', '-e', start, join(folder, 'frameworks', `${name}.js`)], {
    env,
    stdio: 'inherit',
  });
  onTestFinished(() => {
    app.kill();
    rmSync(home, { recursive: true });
  });
  await vi.waitUntil(() => existsSync(env.SOCKET), 50_000);
  const ask = async (path, ...more) =>
    JSON.parse((await run('curl', ['--unix-socket', env.SOCKET, `localhost${path}`, ...more])).stdout);
  expect(await ask('/projects/1/tasks', '--json', '{"title":"Plan"}')).toEqual({ project: 1, title: 'Plan' });
  expect(await ask('/projects/2/tasks', '--json', '{"title":"Plan"}')).toMatchObject({ status: 404 });
  expect(Object.keys((await ask('/openapi.json')).paths)).toEqual(['/projects/{project}/tasks']);
});

it("the server action's state is plain data, which React renders without a warning", async () => {
  const { emptyForm, signUp } = await import(join(folder, 'other-hosts/actions.js'));
  const { SignUpForm } = await import(join(folder, 'other-hosts/form.js'));
  const warn = vi.spyOn(console, 'error');
  const state = await signUp(
    await emptyForm(),
    formDataOf([
      ['name', ''],
      ['terms', 'true'],
    ]),
  );
  expect(structuredClone(state)).toStrictEqual(state);
  expect(renderToStaticMarkup(createElement(SignUpForm, { empty: state }))).toMatch(
    /maxLength="40".*Name is required.*checked=""/,
  );
  expect(warn).not.toBeCalled();
  expect(
    (
      await signUp(
        state,
        formDataOf([
          ['name', 'Ann'],
          ['terms', 'true'],
        ]),
      )
    ).message,
  ).toBe('Welcome, Ann.');
});

it('lists every issue code', () => {
  const table = /^## Issue codes\n[^]*/m.exec(readFileSync('docs/results.md', 'utf8'))[0];
  const listed = [...table.matchAll(/^\|([^|]*)/gm)].flatMap(([, cell]) => cell.match(/(?<=`)\w+(?=`)/g) ?? []);
  const worded = Object.keys(en).map((key) => key.split(':')[0]);
  // These take their message from another code.
  const others = ['word_set', 'one_of_by', 'or'];
  expect(new Set(listed)).toEqual(new Set([...worded.filter((code) => code !== 'word'), ...others]));
});

const anchorsIn = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(pages)('%s links only to files and headings that exist', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)];
  const isBroken = ([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
  };
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});
