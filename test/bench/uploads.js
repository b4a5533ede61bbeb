// Uploads to disk through Express, beside multer's disk storage. Each server runs in a process of its own.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { median, rounded, ROUNDS } from './timing.js';

/** Each gives the handlers of a route that answers with the size of its upload. */
const CONTENDERS = {
  async multer(dir) {
    const { default: multer } = await import('multer');
    function answer({ file }, response) {
      response.json(file.size);
      void rm(file.path, { force: true });
    }
    return [multer({ dest: dir, limits: { fileSize: 1e9 } }).single('file'), answer];
  },
  async 'param-mapper'(dir) {
    const { Constraint, createMapper, fileSize, fileType, Param } = await import('param-mapper');
    const { onDisk } = await import('param-mapper/node');
    class Video {}
    Param({ type: File })(Video.prototype, 'file');
    Constraint(fileSize(1e9), fileType('video/mp4'))(Video.prototype, 'file');
    const { mapRequest } = createMapper({ uploads: onDisk({ dir }) });
    return [async (incoming, response) => response.json((await mapRequest(Video, incoming)).file.size)];
  },
};

async function serve(name, dir) {
  const { default: express } = await import('express');
  const app = express().post('/', ...(await CONTENDERS[name](dir)));
  const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
  // `maxRSS` would begin at that of the process which has started this one.
  const peak = () => /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  process.on('message', () => process.send(process.platform === 'linux' ? peak() : process.resourceUsage().maxRSS));
}

async function upload(port, size, block) {
  const boundary = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
  const head = `--${boundary}\r\nContent-Disposition: form-data; name="file"; filename="a.mp4"\r\n\r\n`;
  const tail = `\r\n--${boundary}--\r\n`;
  function* body() {
    yield head;
    for (let left = size; left > 0; left -= block.length) yield block.subarray(0, left);
    yield tail;
  }
  const headers = {
    'content-type': `multipart/form-data; boundary=${boundary}`,
    'content-length': head.length + size + tail.length,
  };
  const outgoing = request({ host: '127.0.0.1', port, method: 'POST', headers, agent: false });
  const [[response]] = await Promise.all([once(outgoing, 'response'), pipeline(body, outgoing)]);
  assert.equal(await json(response), size);
}

async function measure(name, count, size, block) {
  const dir = mkdtempSync(join(tmpdir(), 'bench-uploads-'));
  const server = fork(import.meta.filename, [name, dir]);
  try {
    const [port] = await once(server, 'message');
    for (let warm = 0; warm < 3; warm++) await upload(port, block.length, block);
    const start = performance.now();
    await Promise.all(Array.from({ length: count }, () => upload(port, size, block)));
    const speed = (count * size) / 1000 / (performance.now() - start);
    server.send('peak');
    return { speed, memory: (await once(server, 'message'))[0] / 1000 };
  } finally {
    server.kill();
    await once(server, 'exit');
    rmSync(dir, { recursive: true });
  }
}

async function compare(count, size) {
  const block = randomBytes(2 ** 20);
  readFileSync(new URL('../files/video.mp4', import.meta.url)).copy(block);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push([await measure('multer', count, size, block), await measure('param-mapper', count, size, block)]);
  const [theirs, ours] = [0, 1].map((at) => (key) => median(rounds.map((it) => it[at][key])));
  const columns = (key, unit) => ({
    [`multer, ${unit}`]: rounded(theirs(key)),
    [`ours, ${unit}`]: rounded(ours(key)),
    [`${key} ratio`]: rounded(ours(key) / theirs(key)),
  });
  return { ...columns('memory', 'MB'), ...columns('speed', 'MB/s') };
}

if (process.send) await serve(...process.argv.slice(2));
else console.table({ 'one of 500 MB': await compare(1, 500e6), 'twenty of 10 MiB': await compare(20, 10 * 2 ** 20) });
