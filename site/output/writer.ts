// New files are first written aside, while the old site stays whole. Only then are they renamed into place, assets
// before the pages that use them, and only after that is anything deleted. Whenever a build stops, the site works.
import {
  type BigIntStats,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { OutputFile } from '../model.js';
import { isInside, STATE_FOLDER } from '../paths.js';
import { BuildError, displayPath } from '../problems.js';
import { type Claim, resolveLinks } from './claim.js';
import { compressedSuffixes, isText } from './compress.js';
import { firstBundles } from './first-bundles.js';
import { writeManifest } from './manifest.js';
import { Stager } from './stage.js';

export interface WriteOptions {
  compress: boolean;
  /** Leave alone the files that are already right. */
  reuse: boolean;
}

interface Move {
  from: string;
  path: string;
  hashed: boolean;
}

const MOST_COMPRESSING = 32;

export class SiteWriter {
  /** Each file of the new site so far, and whether it is hashed. */
  readonly added = new Map<string, boolean>();
  /** The same, with the compressed copies. */
  private readonly files = new Map<string, boolean>();
  private readonly generic: string[] = [];
  readonly out: string;
  private readonly stage: string;
  private readonly owned: Set<string>;
  private readonly moves: Move[] = [];
  private published = 0;
  private readonly compressing: Promise<void>[] = [];
  private readonly stager = new Stager();
  private readonly checkedFolders = new Map<string, boolean>();

  constructor(
    private readonly claim: Claim,
    private readonly options: WriteOptions,
  ) {
    this.out = claim.out;
    this.owned = new Set([...claim.manifest.files, ...claim.manifest.retired]);
    this.stage = join(this.out, STATE_FOLDER, 'new');
    rmSync(this.stage, { recursive: true, force: true });
    mkdirSync(this.stage);
  }

  /** Keeps a hashed file that an earlier build wrote, if it is there: its name vouches for its content. */
  keep(path: string): boolean {
    const paths = this.pathsOf(path);
    if (!this.canReuse(paths)) return false;
    this.record(paths, true);
    return true;
  }

  /** Whether the output folder has a file here that no build wrote. */
  isAuthors(path: string): boolean {
    return !this.owned.has(path) && existsSync(join(this.out, path));
  }

  async add({ path, content, hashed = false, generic, compressed }: OutputFile): Promise<void> {
    if (generic) this.generic.push(...this.pathsOf(path));
    if (this.files.has(path) || (hashed && this.keep(path))) return;
    const paths = this.pathsOf(path);
    this.record(paths, hashed);
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    if (this.canReuse(paths) && readFileSync(join(this.out, path)).equals(bytes)) return;

    const targets = paths.map((path) => {
      const from = join(this.stage, String(this.moves.length));
      this.moves.push({ from, path, hashed });
      return from;
    });
    if (targets.length === 1) return writeFileSync(targets[0]!, bytes);
    const job = this.stager.add({ path, bytes, compressed, targets });
    // Its failure is seen when it is awaited, in turn.
    job.catch(() => {});
    if (this.compressing.push(job) > MOST_COMPRESSING) await this.compressing.shift();
  }

  /** Moves what has been added so far into place. */
  async publish(): Promise<void> {
    await Promise.all(this.compressing);
    const { out, claim } = this;
    const moves = this.moves.slice(this.published).sort((a, b) => Number(b.hashed) - Number(a.hashed));
    if (moves.length === 0) return;
    this.deleteAll(this.obstaclesTo(moves));
    for (const { path } of moves) this.checkDestination(path);
    writeManifest(out, {
      ...claim.manifest,
      files: [...new Set([...this.owned, ...this.files.keys()])],
      interrupted: true,
    });
    for (const folder of new Set(moves.map(({ path }) => dirname(join(out, path))))) {
      mkdirSync(folder, { recursive: true });
    }
    for (const { from, path } of moves) renameSync(from, join(out, path));
    this.published = this.moves.length;
  }

  /** Publishes, and deletes what is no longer part of the site. Returns the paths that changed or went. */
  async commit(): Promise<string[]> {
    await this.publish();
    const { files } = this;
    const gone = [...this.owned].filter((path) => !files.has(path));
    // Anything else may hold text that the author has withdrawn. An open tab loads the new data instead.
    const before = this.claim.manifest;
    const retired = new Set((before.generic ?? firstBundles(before.hashed)).filter((path) => !files.has(path)));
    const deleted = gone.filter((path) => !retired.has(path));
    this.deleteAll(deleted);
    const paths = [...files.keys()].sort();
    const hashed = paths.filter((path) => files.get(path));
    writeManifest(this.out, {
      format: 1,
      files: paths,
      hashed,
      generic: [...new Set(this.generic)].sort(),
      retired: [...retired],
    });
    return [...this.moves.map(({ path }) => path), ...deleted];
  }

  /** Call this last, whether or not the build succeeded. */
  async close(): Promise<void> {
    await Promise.allSettled(this.compressing);
    await this.stager.close();
    rmSync(this.stage, { recursive: true, force: true });
  }

  /** The compressed copies come first, so that they are in place when the file itself changes. */
  private pathsOf(path: string): string[] {
    return this.options.compress && isText(path)
      ? [...compressedSuffixes.map((suffix) => path + suffix), path]
      : [path];
  }

  private record(paths: string[], hashed: boolean): void {
    this.added.set(paths.at(-1)!, hashed);
    for (const path of paths) this.files.set(path, hashed);
  }

  private canReuse(paths: string[]): boolean {
    if (!this.options.reuse || this.claim.manifest.interrupted) return false;
    return paths.every((path) => this.owned.has(path) && existsSync(join(this.out, path)));
  }

  /** False when a symbolic link inside the output folder leads elsewhere. */
  private staysInside(path: string): boolean {
    const folder = posix.dirname(path);
    if (!this.checkedFolders.has(folder)) {
      this.checkedFolders.set(folder, isInside(this.out, resolveLinks(join(this.out, folder))));
    }
    return this.checkedFolders.get(folder)!;
  }

  /** Our own old files that stand where a folder must now be, or inside a folder that must now be a file. */
  private obstaclesTo(moves: Move[]): string[] {
    const newFolders = new Set(moves.flatMap(({ path }) => foldersOf(path)));
    const isInTheWay = (path: string): boolean =>
      newFolders.has(path) || foldersOf(path).some((folder) => this.files.has(folder));
    return [...this.owned].filter((path) => !this.files.has(path) && isInTheWay(path));
  }

  private checkDestination(path: string): void {
    const file = join(this.out, path);
    if (!this.staysInside(path))
      throw new BuildError(`${displayPath(file)} lies behind a link that leaves the output folder.`);
    if (this.owned.has(path) || !lstatSync(file, { throwIfNoEntry: false })) return;
    // Where letter case does not count, a renamed note meets its own old page.
    const folded = path.toLowerCase();
    const oldName = [...this.owned].find(
      (other) => other.toLowerCase() === folded && isSameFile(file, join(this.out, other)),
    );
    if (!oldName)
      throw new BuildError(`The build would replace ${displayPath(file)}, which it did not write. Move it away.`);
  }

  private deleteAll(paths: string[]): void {
    const byFoldedPath = new Map([...this.files.keys()].map((path) => [path.toLowerCase(), path]));
    const folders = new Set<string>();
    for (const path of paths.filter((path) => this.staysInside(path))) {
      const twin = byFoldedPath.get(path.toLowerCase());
      if (twin && isSameFile(join(this.out, twin), join(this.out, path))) continue;
      removeFile(join(this.out, path));
      for (const folder of foldersOf(path)) folders.add(folder);
    }
    for (const folder of [...folders].sort().reverse()) {
      try {
        rmdirSync(join(this.out, folder));
      } catch {
        // It still holds something.
      }
    }
  }
}

/** `a/b/c` is in `a` and in `a/b`. */
function foldersOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

/** After a build that failed, the manifest may list a file that was never written, or never could be. */
function removeFile(file: string): void {
  try {
    unlinkSync(file);
  } catch (error) {
    if (statSafely(file)?.isDirectory() === false) throw error;
  }
}

function statSafely(file: string): BigIntStats | undefined {
  try {
    return lstatSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) => statSafely(file)?.ino);
  return a !== undefined && a === b;
}
