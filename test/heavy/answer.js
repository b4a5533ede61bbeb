// Usage: node answer.js NAME. Maps one of the costly requests, and prints its status and its seconds of CPU.
import { checkRequest } from 'param-mapper';
import { BODIES, MORE_BODIES } from './bodies.js';

const [Class, request, options] = { ...BODIES, ...MORE_BODIES }[process.argv[2]]();
const before = process.cpuUsage();
const { status } = await checkRequest(Class, request, options);
console.log(JSON.stringify({ status, seconds: process.cpuUsage(before).user / 1e6 }));
