// What `tsc` takes to check 200 classes of ten properties, with our decorators and with class-validator's.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { median, rounded, ROUNDS } from './timing.js';

/** Each property, with our decorators and with theirs. `Inner` is the class before. */
const PROPERTIES = [
  ['name!: string', `@Param() @Filter('trim') @Constraint(length(1, 80))`, '@IsString() @Length(1, 80)'],
  ['email!: string', `@Param('e_mail') @Constraint('email')`, `@Expose({ name: 'e_mail' }) @IsEmail()`],
  ['age!: number', `@Param({ type: 'integer' }) @Constraint(range(18, 120))`, '@IsInt() @Min(18) @Max(120)'],
  ['note?: string', '@Param({ optional: true })', '@IsOptional() @IsString()'],
  ['size!: Size', '@Param({ type: enumOf(Size) })', '@IsEnum(Size)'],
  [
    'tags!: string[]',
    '@Param({ type: [String] }) @Constraint(maxLength(20))',
    '@IsArray() @MaxLength(20, { each: true })',
  ],
  ['born!: Date', '@Param()', '@Type(() => Date) @IsDate()'],
  ['price!: number | null', `@Param('unit_price', { type: Number, nullable: true })`, '@IsOptional() @IsNumber()'],
  ['inner!: Inner', '@Param({ type: Inner })', '@ValidateNested() @Type(() => Inner)'],
  ['rows!: Inner[]', '@Param({ type: [Inner] })', '@ValidateNested({ each: true }) @Type(() => Inner)'],
];
const IMPORTS = {
  'param-mapper': `import { Constraint, enumOf, Filter, length, maxLength, Param, range } from 'param-mapper';`,
  'class-validator': `import { Expose, Type } from 'class-transformer';
    import { IsArray, IsDate, IsEmail, IsEnum, IsInt, IsNumber, IsOptional, IsString, Length, Max, MaxLength, Min, ValidateNested } from 'class-validator';`,
};

const projects = Object.entries(IMPORTS).map(([name, imports], column) => {
  const folder = `test/package/out/bench-${name}`;
  const body = PROPERTIES.map(([declared, ...decorators]) => `${decorators[column]} ${declared};`).join('\n');
  const classes = Array.from(
    { length: 200 },
    (_, n) => `export class Dto${n + 1} {\n${body.replaceAll('Inner', `Dto${n}`)}\n}`,
  );
  const compilerOptions = {
    strict: true,
    target: 'ES2022',
    module: 'NodeNext',
    types: [],
    skipLibCheck: true,
    noEmit: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    `${folder}/dtos.ts`,
    [imports, `enum Size { Small = 's', Large = 'l' } class Dto0 { id = 0 }`, ...classes].join('\n'),
  );
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  return { name, folder, runs: [] };
});

const REPORT = `data:text/javascript,process.on('exit', () => console.log('CPU:', process.cpuUsage().user + process.cpuUsage().system))`;
for (let round = 0; round < ROUNDS; round++) {
  for (const { folder, runs } of projects) {
    const args = ['--import', REPORT, 'node_modules/typescript/bin/tsc', '-p', folder, '--extendedDiagnostics'];
    const output = execFileSync(process.execPath, args, { encoding: 'utf8' });
    const figure = (label) => Number(new RegExp(`${label}: +(\\d+)`).exec(output)[1]);
    runs.push({
      cpu: figure('CPU') / 1e6,
      memory: figure('Memory used') / 1000,
      instantiations: figure('Instantiations'),
    });
  }
}
const theirs = projects[1].runs;
console.table(
  Object.fromEntries(
    projects.map(({ name, runs }) => [
      name,
      {
        'CPU (s)': rounded(median(runs.map(({ cpu }) => cpu))),
        'CPU, as a share': rounded(median(runs.map(({ cpu }, round) => cpu / theirs[round].cpu))),
        'memory (MB)': rounded(median(runs.map(({ memory }) => memory))),
        instantiations: runs[0].instantiations,
      },
    ]),
  ),
);
