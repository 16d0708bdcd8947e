import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { newPage } from '../support/browser.js';
import { repository, runCommand } from '../support/commands.js';
import { makeFolder } from '../support/folders.js';
import { describeWithChromium } from '../support/programs.js';
import { useSite } from '../support/sites.js';

describeWithChromium('our notes, from the build through our server to a browser', () => {
  // A copy, because the test edits a note. The chapters include the server's source.
  const project = makeFolder();
  for (const name of ['book.toml', 'notes', 'server'])
    cpSync(join(repository, name), join(project, name), { recursive: true });
  const site = useSite(join(project, 'notes'), ['--lab']);

  /** The access log's requests since the last call. A marker request shows that the log has caught up. */
  let markers = 0;
  let read = 0;
  async function requestsSeen() {
    const marker = `/?marker=${++markers}`;
    await fetch(new URL(marker, site.url), { method: 'HEAD' });
    await expect.poll(() => site.server.output(), { timeout: 30_000 }).toContain(marker);
    const log = site.server.output().slice(read, (read = site.server.output().indexOf(marker)));
    return [...log.matchAll(/"GET (\S+) HTTP\/1\.1" (\d+)/g)].map(([, target, status]) => `${status} ${target}`);
  }

  it('finds a section, revalidates only the page on a reload, and shows an edit without a restart', async () => {
    const page = await newPage();
    // The browser fetches the dictionary when it likes. A page cached before that is another variant, and gets no 304.
    let visits = 0;
    const visitHome = async () => {
      const response = await page.goto(`${site.url}?${++visits}`, { waitUntil: 'networkidle' });
      return response.headers()['content-encoding'];
    };
    await expect.poll(visitHome, { timeout: 30_000 }).toBe('dcz');
    await page.keyboard.press('/');
    await page.getByRole('combobox').fill('immutable');
    await page.locator('[role=option][href*="cache-control"], [role=option] [href*="cache-control"]').first().click();
    await page.waitForURL(/\/http\/cache-control\.html.*#.*immutable/, { waitUntil: 'networkidle' });
    expect(await page.locator(':target').textContent()).toContain('immutable');
    const isHashed = (request) => /\.[0-9a-f]{10}\.\w+$/.test(request);
    expect((await requestsSeen()).filter(isHashed)).not.toEqual([]);

    await page.reload({ waitUntil: 'networkidle' });
    const onReload = await requestsSeen();
    expect(onReload).toContain('304 /http/cache-control.html');
    expect(onReload.filter(isHashed)).toEqual([]);

    appendFileSync(join(site.notes, 'http/cache-control.md'), '\nA sentence that was added later.\n');
    expect(await runCommand(['build', site.notes, '--out', site.out])).toMatchObject({ code: 0 });
    const reloadedText = async () => {
      await page.reload();
      return page.locator('main').textContent();
    };
    await expect.poll(reloadedText, { timeout: 30_000 }).toContain('A sentence that was added later.');
    expect(await requestsSeen()).toContain('200 /http/cache-control.html');
  });
});
