import { defineConfig } from 'tsup';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    filters: 'src/filters/index.ts',
    testing: 'src/integrations/testing/index.ts',
    nestjs: 'src/integrations/nestjs/index.ts',
    forms: 'src/integrations/forms/index.ts',
    schema: 'src/integrations/schema/index.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  clean: true,
  removeNodeProtocol: false,
  // The entry points share one copy of the core. Without `treeshake`, splitting renames classes in the CJS build.
  splitting: true,
  treeshake: true,
  dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
});
