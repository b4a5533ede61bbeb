// An upload to disk, through the runtime's own server.
import { once } from 'node:events';
import { mkdtempSync, readdirSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { checkRequest, Constraint, fileSize, fileType, imageSize, Param } from 'param-mapper';
import { keepFile, onDisk, removeUploads } from 'param-mapper/node';

class Form {}
Param({ type: File })(Form.prototype, 'file');
Constraint(fileSize(20e6), fileType('image/*'), imageSize({ maxWidth: 1 }))(Form.prototype, 'file');

const [dir, kept] = [mkdtempSync('incoming-'), mkdtempSync('kept-')];
let turn = 0;

async function answerTo(request) {
  const { value, issues } = await checkRequest(Form, request, { uploads: onDisk({ dir }) });
  if (!value) return issues.map(({ code }) => code);
  const { name, type, size } = value.file;
  let streamed = 0;
  for await (const chunk of value.file.stream()) streamed += chunk.length;
  await keepFile(value.file, `${kept}/${++turn}`);
  return [name, type, size, streamed === size, statSync(`${kept}/${turn}`).nlink];
}

const server = createServer(async (request, response) => response.end(JSON.stringify(await answerTo(request))));
await once(server.listen(0, '127.0.0.1'), 'listening');
const ports = [server.address().port];

async function fetchHandler(request) {
  const answer = await answerTo(request);
  await removeUploads(request);
  return Response.json(answer);
}
const own = globalThis.Bun?.serve({ hostname: '127.0.0.1', port: 0, fetch: fetchHandler });
if (own) ports.push(own.port);

const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
const answers = new Set();
for (const port of ports) {
  for (const size of [12e6, 21e6]) {
    const body = new FormData();
    body.append('file', new File([Buffer.from(PNG, 'base64'), new Uint8Array(size)], 'a.html', { type: 'text/html' }));
    answers.add(await (await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body })).text());
  }
}
for (let tries = 0; tries < 100 && readdirSync(dir).length; tries++) await setTimeout(20);
console.log([...answers, readdirSync(dir).length].join(' '));
process.exit();
