/**
 * What loads a package as the app's own code would: from its main file, or else from its working folder. None outside Node
 * and its like. A bundler does not see these, so they reach the installed package, and not the bundled one.
 */
export function requiresOfApp(): NodeJS.Require[] {
  const { process } = globalThis;
  const modules = process?.getBuiltinModule?.('node:module');
  if (!modules) return [];
  const attempts = [
    (): string => process.getBuiltinModule('node:fs').realpathSync(process.argv[1] ?? ''),
    (): string => `${process.cwd()}/`,
  ];
  return attempts.flatMap((pathOf) => {
    try {
      return modules.createRequire(pathOf());
    } catch {
      return [];
    }
  });
}
