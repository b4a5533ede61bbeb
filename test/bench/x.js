import { CONTENDERS } from './contenders.js';
import { quickest } from './timing.js';
import { WORKLOADS } from './workloads.js';
const { make, read } = await CONTENDERS[process.argv[2]]();
for (const w of process.argv.slice(4)) {
const calls=new Map();
const cases = WORKLOADS[w]().map(({shape,input})=>{ if(!calls.has(shape)) calls.set(shape, make(shape, typeof input==='string')); return {call:calls.get(shape), input:JSON.parse(JSON.stringify(input))}});
const out=[];for (let i=0;i<+process.argv[3];i++) out.push(Math.round(await quickest(() => { for (const it of cases) it.kept = read(it.call(it.input)); },1000)/cases.length));
console.log(process.argv[2],w,out.join(' '));}
