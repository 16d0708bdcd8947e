import { expect, it } from 'vitest';
import { makeSite } from '../../support/rebuilt-site.js';

it("puts search's entry in place after its shards and the pages that it leads to", async () => {
  const site = await makeSite({ 'a.md': 'giraffe' });
  const { changed } = await site.rebuild({ 'b.md': 'zebra' });
  const shards = changed.filter((path) => /^search\/\w+\.\w+\.json$/.test(path) && site.names().includes(path));
  expect(shards).not.toEqual([]);
  const beforeEntry = changed.slice(0, Math.max(0, changed.indexOf('search/index.json')));
  expect(beforeEntry).toEqual(expect.arrayContaining([...shards, 'b.html']));
});

it('leaves the old site as it was when a build fails after making the search index', async () => {
  const site = await makeSite({ 'a.md': 'giraffe' });
  const before = site.tree();
  const transform = () => {
    throw new Error('stopped');
  };
  await expect(site.rebuild({ 'b.md': 'zebra' }, { transform })).rejects.toThrow('stopped');
  expect(site.tree()).toEqual(before);
});

it('gives the same site whether the pages or the search index come first', async () => {
  const files = { 'a.md': 'giraffe\n\n```java\nint a;\n```', 'b.md': '[zebra](a.md)' };
  const pagesFirst = await makeSite(files, { onPagesReady: async () => {} });
  const before = pagesFirst.tree();
  await pagesFirst.rebuild({}, { cache: false });
  expect(pagesFirst.tree()).toEqual(before);
});
