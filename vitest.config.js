import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const files = readdirSync(new URL('test', import.meta.url), { recursive: true })
  .filter((name) => name.endsWith('.test.ts'))
  .map((name) => join('test', name).replaceAll('\\', '/'));
// A mocked module would stay mocked for the next file.
const mocking = files.filter((file) =>
  /\bvi\.(mock|doMock)\(/.test(readFileSync(new URL(file, import.meta.url), 'utf8')),
);

/** Nearly every case in these starts a process, builds a site or waits on a socket. `npm run test:slow` runs them. */
const slow = [
  'browser/dialects',
  'browser/dictionary',
  'browser/exercises',
  'browser/figures',
  'browser/offline',
  'browser/phones',
  'browser/traces',
  'released/sites',
  'scripts/check-exercises',
  'scripts/java-needs',
  'scripts/serve-operating',
  'scripts/study',
  'scripts/trace',
  'server/files/huge',
  'server/http2/clients',
  'server/net/slow-readers',
  'site/compile/isolation',
  'site/examples/runner',
  'site/examples/tracer',
].map((name) => `test/${name}.test.ts`);

const everyProject = {
  // Generous, because these only catch hangs: many tests start a browser, a JVM or a whole build.
  testTimeout: 120_000,
  hookTimeout: 180_000,
  expect: { poll: { timeout: 30_000 } },
  setupFiles: ['test/support/restore.ts'],
};

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: ['scripts/transpile.js', 'test/support/run-folder.ts'],
    // One more than the cores, since a test often waits. Each worker may hold a browser, hence the ceiling.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    // Files share a worker's loaded libraries, compiled grammars and browser.
    projects:
      mode === 'slow'
        ? [{ test: { ...everyProject, name: 'slow', include: slow, isolate: false } }]
        : [
            {
              test: {
                ...everyProject,
                name: 'shared',
                include: ['test/**/*.test.ts'],
                exclude: [...mocking, ...slow],
                isolate: false,
              },
            },
            { test: { ...everyProject, name: 'isolated', include: mocking } },
          ],
  },
}));
