import { vi } from 'vitest';

// As under a Content Security Policy, so that every test of the default mapper runs on the interpreter.
vi.mock('../../src/engine/compiler/permission.js', () => ({ canGenerateCode: () => false }));
