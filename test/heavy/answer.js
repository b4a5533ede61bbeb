// Usage: node answer.js NAME. Maps one of the costly requests, and prints its status and its seconds of CPU.
import { checkRequest } from 'param-mapper';
import { BODIES, MORE_BODIES } from './bodies.js';
import { AT_THE_LIMIT } from './work.js';

const name = process.argv[2];
const [Class, request, options] = (AT_THE_LIMIT[name]?.[1] ?? BODIES[name] ?? MORE_BODIES[name])();
const before = process.cpuUsage();
const { status } = await checkRequest(Class, request, options);
console.log(JSON.stringify({ status, seconds: process.cpuUsage(before).user / 1e6 }));
