// What needs a process of its own: a small heap, a limit on the size of files, or the garbage collector.
import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { checkRequest, Param } from 'param-mapper';
import { onDisk } from 'param-mapper/node';

const [name, dir] = process.argv.slice(2);
const uploads = onDisk({ dir });

class Form {}
Param({ type: File })(Form.prototype, 'x');

const HEAD = '--b\r\nContent-Disposition: form-data; name="x"; filename="a"\r\n\r\n';

function sending(chunks, size) {
  let turn = 0;
  function pull(controller) {
    if (turn++ === 0) controller.enqueue(Buffer.from(HEAD));
    if (turn <= chunks) return controller.enqueue(new Uint8Array(size));
    controller.enqueue(Buffer.from('\r\n--b--'));
    controller.close();
  }
  const headers = { 'content-type': 'multipart/form-data; boundary=b' };
  return new Request('http://localhost/', {
    method: 'POST',
    headers,
    duplex: 'half',
    body: new ReadableStream({ pull }),
  });
}

const sizeOf = async (request, options) => (await checkRequest(Form, request, options)).value.x.size;

const CASES = {
  bytesInMemory: () => sizeOf(sending(300_000, 1)),
  bytesOnDisk: () => sizeOf(sending(300_000, 1), { uploads }),
  fullDisk: () => sizeOf(sending(50, 100_000), { uploads }).catch(({ code }) => [code, readdirSync(dir)]),
  async forgotten() {
    const size = await sizeOf(sending(1, 100_000), { uploads });
    for (let turn = 0; turn < 200 && readdirSync(dir).length; turn++) await setTimeout(20, globalThis.gc());
    return [size, readdirSync(dir)];
  },
};

console.log(JSON.stringify(await CASES[name]()));
