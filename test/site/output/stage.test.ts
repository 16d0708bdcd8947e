import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Stager } from '../../../site/output/stage.js';
import { makeFolder } from '../../support/folders.js';

/** A stager that has been given files until its thread took one. */
async function startStager() {
  const [stager, folder] = [new Stager(), makeFolder()];
  onTestFinished(() => stager.close());
  const posted = vi.spyOn(Worker.prototype, 'postMessage');
  const add = (name, text) =>
    stager.add({
      path: name,
      bytes: Buffer.from(text),
      targets: ['.br', '.gz', ''].map((suffix) => join(folder, name + suffix)),
    });
  while (posted.mock.calls.length === 0) await Promise.all([add('early.html', 'x'), setTimeout(1)]);
  posted.mockClear();
  return { add, folder, posted };
}

it('writes every file and its copies, whichever thread takes it', async () => {
  const { add, folder, posted } = await startStager();
  const texts = Array.from({ length: 20 }, (_, index) => `页 ${index} `.repeat(index % 2 ? 5000 : 5));
  await Promise.all(texts.map((text, index) => add(`${index}.html`, text)));
  expect(posted.mock.calls.length).toBeGreaterThan(0);
  expect(posted.mock.calls.length).toBeLessThan(texts.length);
  texts.forEach((text, index) => {
    const read = (suffix) => readFileSync(join(folder, `${index}.html${suffix}`));
    expect([read(''), brotliDecompressSync(read('.br')), gunzipSync(read('.gz'))].map(String)).toEqual([
      text,
      text,
      text,
    ]);
  });
});

it('names the file and the cause when the thread cannot write', async () => {
  const { add, folder, posted } = await startStager();
  const path = join(folder, 'missing/a.html');
  await expect(add('missing/a.html', 'x')).rejects.toMatchObject({ code: 'ENOENT', syscall: 'open', path });
  expect(posted).toHaveBeenCalledOnce();
});
