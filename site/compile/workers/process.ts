// One worker, as the build sees it. It is a process and not a thread, because a fatal error in V8 ends every thread.
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { limits, MIB } from '../../limits.js';
import { packageRoot } from '../../package-root.js';
import { type Batch, type Failure, type Outcome, progress, verdicts } from './tasks.js';

export interface Death {
  /** The id of the task that it was on, or 0. */
  task: number;
  failure: Failure;
  /** Somebody else's signal ended it, so the task may be innocent. */
  wasKilled: boolean;
  /** The end of its standard error. */
  lastWords: string;
}

export interface Listener {
  /** For each batch, in the order that they were sent. */
  onAnswer(outcomes: Outcome[]): void;
  onDeath(death: Death): void;
}

const flags = [
  // A build runs a great deal of code for a few seconds each, so the costliest optimisations do not pay.
  '--no-turbo-inlining',
  '--min-semi-space-size=16',
  // Otherwise Node parses the diagram library's 1.6 MB once more, only to learn what kind of module it is.
  ...(process.allowedNodeEnvironmentFlags.has('--experimental-detect-module')
    ? ['--no-experimental-detect-module']
    : []),
  // Optimise later, and Oniguruma only once it has had a lot to do. Other versions of V8 may have no such flags.
  ...(process.versions.v8.startsWith('11.3.')
    ? ['--interrupt-budget=1000000', '--wasm-tiering-budget=2000000000']
    : []),
];

export class WorkerProcess {
  private readonly child: ChildProcess;
  private readonly progressFile: number;
  private lastWords = '';
  private isOver = false;

  constructor(private readonly listener: Listener) {
    const path = join(tmpdir(), `wirenotes-${randomUUID()}`);
    this.progressFile = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    this.child = fork(join(packageRoot, 'lib/site/compile/workers/worker.js'), {
      execArgv: flags,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', this.progressFile],
    });
    this.child.stderr?.on('data', (text: Buffer) => (this.lastWords = (this.lastWords + String(text)).slice(-4000)));
    this.child
      .on('message', (outcomes: Outcome[]) => this.isOver || listener.onAnswer(outcomes))
      .on('error', (error) => this.die(null, (this.lastWords = error.message)))
      .on('close', (_code, signal) => this.die(signal, this.lastWords));
  }

  send(batch: Batch): void {
    // If it has died, 'close' says so.
    this.child.send?.(batch, () => {});
  }

  /** An idle worker does not keep the program running. */
  setBusy(isBusy: boolean): void {
    const handles = [this.child, this.child.channel, this.child.stderr as Socket | null];
    for (const handle of handles) handle?.[isBusy ? 'ref' : 'unref']();
  }

  stop(): void {
    if (this.isOver) return;
    this.isOver = true;
    closeSync(this.progressFile);
    this.child.kill('SIGKILL');
  }

  private die(signal: NodeJS.Signals | null, lastWords: string): void {
    if (this.isOver) return;
    const numbers = new Int32Array(progress.length);
    readSync(this.progressFile, numbers, 0, numbers.byteLength, 0);
    this.stop();
    const verdict = numbers[progress.verdict];
    let cause = 'it made the library crash';
    if (verdict === verdicts.time) cause = `it was not done after ${limits.taskSeconds.least} seconds or more`;
    else if (verdict === verdicts.memory) cause = `it needs more than ${limits.taskBytes / MIB} MiB of memory`;
    else if (/out of memory|invalid size/i.test(lastWords)) cause = 'it made the library run out of memory';
    this.listener.onDeath({
      task: numbers[progress.task]!,
      failure: { cause, step: numbers[progress.step]! },
      wasKilled: verdict === verdicts.none && /^SIG(KILL|TERM|INT|HUP)$/.test(signal ?? ''),
      lastWords,
    });
  }
}
