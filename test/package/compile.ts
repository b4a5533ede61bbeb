import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

export function writeProject(name, files) {
  const folder = resolve('test/package/out', name);
  rmSync(folder, { recursive: true, force: true });
  for (const [file, source] of Object.entries(files)) {
    mkdirSync(dirname(`${folder}/${file}`), { recursive: true });
    writeFileSync(`${folder}/${file}`, source);
  }
  return folder;
}

/** Compiles these files under `tsc --strict` against the built package, and gives each one's errors by line. */
export function compile(name, files, options = {}) {
  const folder = writeProject(name, files);
  const program = ts.createProgram(
    Object.keys(files)
      .filter((file) => !file.endsWith('.json'))
      .map((file) => `${folder}/${file}`),
    {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      types: ['node'],
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      rootDir: folder,
      ...options,
    },
  );
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => ({
    file: file && basename(file.fileName),
    line: file?.getLineAndCharacterOfPosition(start).line,
    message: ts.flattenDiagnosticMessageText(messageText, ' '),
  }));
  program.emit();
  return { folder, errors };
}
