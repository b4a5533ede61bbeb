import { createOrderDesk } from './app.js';

const app = await createOrderDesk();
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`The order desk is at ${await app.getUrl()}, and its API at ${await app.getUrl()}/docs. Ctrl+C ends it.`);
console.log('Its data is held in memory, and is gone when it ends.');
