// The files that let a reader save the site: the list of what to save, the worker, and the web app manifest.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../hash.js';
import type { OutputFile, Site } from '../model.js';
import {
  HASH_LENGTH,
  type ListedFile,
  offlineFormat,
  type OfflineList,
  offlineListPath,
  offlineWorkerPath,
} from '../offline-list.js';
import { packageRoot } from '../package-root.js';
import { appIconPath, appManifestPath } from '../pages/navigation.js';

/** Books repeat every chapter, and the rest is for hosts and search engines. */
const leftOut = /^(_\/print[./]|(404\.html|robots\.txt|sitemap[^/]*\.xml)$)/;

export class OfflineFiles {
  private readonly listed = new Map<string, ListedFile>();

  constructor(private readonly out: string) {}

  /** Notes a file that is being written. */
  add({ path, content, hashed }: OutputFile, moved?: Site['moved']): void {
    if (leftOut.test(path) || this.listed.has(path)) return;
    const file: ListedFile = [path, Buffer.byteLength(content), hashed ? '' : sha256(content).slice(0, HASH_LENGTH)];
    if (moved?.get(path)?.to) file[3] = Buffer.from(content).toString();
    this.listed.set(path, file);
  }

  /** Notes a hashed file that an earlier build left in place. */
  addKept(path: string): void {
    if (!this.listed.has(path)) this.listed.set(path, [path, statSync(join(this.out, path)).size, '']);
  }

  *appFiles({ settings }: Site): Iterable<OutputFile> {
    const { title, description, language } = settings;
    const sizes = [192, 512];
    for (const size of sizes) {
      yield { path: appIconPath(size), content: readFileSync(join(packageRoot, `site/client/offline/${size}.png`)) };
    }
    // Addresses are relative to the manifest. It has no `id`, which would be relative to the host.
    const manifest = {
      name: title,
      description,
      lang: language,
      start_url: '../',
      scope: '../',
      display: 'standalone',
      display_override: ['minimal-ui'],
      background_color: '#fcfaf6',
      icons: sizes.map((size) => ({
        src: `../${appIconPath(size)}`,
        sizes: `${size}x${size}`,
        type: 'image/png',
        purpose: 'any maskable',
      })),
    };
    yield { path: appManifestPath, content: JSON.stringify(manifest) };
  }

  /** Write these after all the others, so that the list never names a file that is not yet in place. */
  lastFiles({ settings, assets }: Site): OutputFile[] {
    const turn = ([path, , hash]: ListedFile): number => (hash ? (path.endsWith('.html') ? 2 : 1) : 0);
    const files = [...this.listed.values()].sort((a, b) => turn(a) - turn(b) || (a[0] < b[0] ? -1 : 1));
    const version = sha256(JSON.stringify(files)).slice(0, HASH_LENGTH);
    const list: OfflineList = { format: offlineFormat, site: settings.url ?? settings.title, version, files };
    return [
      { path: offlineWorkerPath, content: assets.inline('offline-worker.inline.js') },
      { path: offlineListPath, content: JSON.stringify(list) },
    ];
  }
}
