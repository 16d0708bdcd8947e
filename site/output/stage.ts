// Writes a file and its compressed copies aside. A large site shares this with a second thread, since the main one
// also has to make the files.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../package-root.js';
import { compress } from './compress.js';

export interface StagedFile {
  /** In the site. */
  path: string;
  bytes: Uint8Array;
  compressed?: Uint8Array[];
  /** Where to write each compressed copy, and last the file itself. */
  targets: string[];
}

/** A copy of an `Error` has lost the fields that say which file was at fault, so they travel beside it. */
export type Answer = [id: number, failure?: { error: Error; fields: object }];

/** A smaller site is written before a thread could repay its start. */
const FILES_BEFORE_THREAD = 100;
/** Once the thread is this many files behind, the main one writes the next itself. */
const MOST_WAITING = 8;

export async function stageFile({ path, bytes, compressed, targets }: StagedFile): Promise<void> {
  writeFileSync(targets.at(-1)!, bytes);
  const copies = compressed ?? (await compress(path, bytes));
  copies.forEach((copy, index) => writeFileSync(targets[index]!, copy));
}

export class Stager {
  private files = 0;
  private thread?: Worker;
  private isReady = false;
  private readonly waiting = new Map<number, { resolve(): void; reject(error: Error): void }>();

  add(file: StagedFile): Promise<void> {
    const id = ++this.files;
    if (id === FILES_BEFORE_THREAD) this.startThread();
    if (!this.isReady || this.waiting.size >= MOST_WAITING) return stageFile(file);
    this.thread!.postMessage([id, file]);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  async close(): Promise<void> {
    await this.thread?.terminate();
  }

  /** If it cannot start, the files are written without it. */
  private startThread(): void {
    const options = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } };
    this.thread = new Worker(join(packageRoot, 'lib/site/output/stage-thread.js'), options)
      .once('message', () => (this.isReady = true))
      .on('message', ([id, failure]: Answer) => {
        const waiter = this.waiting.get(id);
        this.waiting.delete(id);
        if (failure) waiter?.reject(Object.assign(failure.error, failure.fields));
        else waiter?.resolve();
      })
      .on('error', (error) => {
        this.isReady = false;
        for (const { reject } of this.waiting.values()) reject(error);
      });
  }
}
