// Whose a declaration is. Names alone would not tell our `Param` from Nest's, or from the app's own.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type ts from 'typescript';

export const OURS = 'param-mapper';

interface Package {
  readonly name: string;
  readonly folder: string;
  /** It depends on us, so its compiled decorators and classes may have ours within them. */
  readonly mayUseOurs: boolean;
}

const known = new Map<string, Package | undefined>();

function readPackage(folder: string): Package | undefined {
  const path = join(folder, 'package.json');
  const { name, dependencies, peerDependencies, devDependencies } = existsSync(path)
    ? JSON.parse(readFileSync(path, 'utf8'))
    : ({} as Record<string, never>);
  if (name) return { name, folder, mayUseOurs: OURS in { ...dependencies, ...peerDependencies, ...devDependencies } };
  return dirname(folder) === folder ? undefined : packageAround(dirname(folder));
}

function packageAround(folder: string): Package | undefined {
  if (!known.has(folder)) known.set(folder, readPackage(folder));
  return known.get(folder);
}

/** The package that the file is a library of; none if it is the app's source. */
export function libraryOf({ fileName, isDeclarationFile }: ts.SourceFile): Omit<Package, 'folder'> | undefined {
  const found = packageAround(dirname(fileName));
  if (isDeclarationFile) return found ?? { name: '', mayUseOurs: true };
  // An app may have mapped our name to our source.
  const isOurSource = found?.name === OURS && /^src\b/.test(relative(found.folder, fileName));
  return isOurSource ? found : undefined;
}
