import { vi } from 'vitest';

// Each class is compiled again after its second call, so that a test meets both kinds of generated code.
vi.mock('../../src/engine/compiler/heat.js', () => ({
  Heat: class {
    calls = 0;
    rises = () => ++this.calls === 2;
  },
}));
