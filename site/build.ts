// The whole pipeline. A note travels one way: read, parse, link, render, write.
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { diskStore, noStore, type Store } from './cache/store.js';
import { compileNotes } from './compile/notes.js';
import type { WorkerPool } from './compile/workers/pool.js';
import { makeDictionary } from './dictionary/index.js';
import { Attachments } from './links/attachments.js';
import { linkNotes } from './links/link-notes.js';
import type { OutputFile, Site } from './model.js';
import { prepareAssets } from './output/assets.js';
import { claimOutputFolder } from './output/claim.js';
import { bundleFigures } from './output/figures.js';
import { hostFiles, redirectRules } from './output/host-files.js';
import { publishTraces } from './output/traces.js';
import { OfflineFiles } from './output/offline.js';
import { SiteWriter } from './output/writer.js';
import { renderPages } from './pages/index.js';
import { BuildError, describeFileError, displayPath, type Problem, type Report, sortProblems } from './problems.js';
import { writeSearchIndex } from './search/index.js';
import { reportPassedOver } from './source/passed-over.js';
import { type Project, readProject } from './source/project.js';

export interface BuildOptions {
  /** The notes folder. Default: `notes`. */
  notes?: string;
  /** The output folder. Default: `dist`. */
  out?: string;
  /** The folder that includes and attachments must stay inside. Default: the one with `book.toml`, else the notes. */
  root?: string;
  /** False does all the work again. The result is the same. Default: true. */
  cache?: boolean;
}

export interface BuildResult {
  /** How many notes were published. */
  notes: number;
  /** What the author should know. None of it stopped the build. */
  problems: Problem[];
}

/** What the commands need beyond the public options. */
export interface PipelineOptions extends BuildOptions {
  /** False leaves out the compressed copies, and the dictionary. */
  compress?: boolean;
  /** False leaves out what lets a reader save the site. */
  offline?: boolean;
  store?: Store;
  workers?: WorkerPool;
  onProgress?(stage: string, done: number, total?: number): void;
  /** If given, the pages are put in place and this is awaited before the search index is made. */
  onPagesReady?(problems: Problem[]): Promise<void>;
  /** Sees each file but search's shards before it is written. */
  transform?(file: OutputFile, site: Site): OutputFile;
}

export interface PipelineResult extends BuildResult {
  /** The paths in the output folder that changed or went. */
  changed: string[];
  notesFolder: string;
  /** What was read besides the notes: includes, attachments and stylesheets. */
  otherInputs: string[];
}

export async function runPipeline(options: PipelineOptions): Promise<PipelineResult> {
  try {
    const project = readProject(options.notes ?? 'notes', { root: options.root });
    const claim = claimOutputFolder(options.out ?? 'dist', project.notesFolder);
    try {
      const writer = new SiteWriter(claim, { compress: options.compress ?? true, reuse: options.cache ?? true });
      return await buildProject(project, writer, options).finally(() => writer.close());
    } finally {
      claim.release();
    }
  } catch (error) {
    const { syscall, path } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const file = displayPath(resolve(path ?? options.out ?? 'dist'));
    throw new BuildError(`The build stopped at ${file}: ${describeFileError(error)}.`, { cause: error });
  }
}

async function buildProject(project: Project, writer: SiteWriter, options: PipelineOptions): Promise<PipelineResult> {
  const { cache = true, compress = true, onProgress, onPagesReady, transform = (file) => file } = options;
  const problems = [...project.problems];
  const report: Report = (location, message) => void problems.push({ ...location, message });
  const store = options.store ?? (cache ? diskStore(project.notesFolder) : noStore);
  const offline = (options.offline ?? true) ? new OfflineFiles(writer.out) : undefined;

  // Parse.
  const onRead = (done: number, total: number): void => onProgress?.('Reading notes', done, total);
  const compiling = compileNotes(project.notes, store, onRead, options.workers);
  const assets = await prepareAssets(project, report);

  /** Returns the entry file, which must not be in place before the pages that it leads to. */
  async function writeShards(): Promise<OutputFile[]> {
    const indexed = await compiling.indexed;
    const entry: OutputFile[] = [];
    for (const file of writeSearchIndex(project.notes.map(({ path }, note) => ({ path, indexed: indexed[note]! })))) {
      if (file.hashed) {
        offline?.add(file);
        await writer.add(file);
        // The workers are waiting for their next tasks.
        await setImmediate();
      } else entry.push(file);
    }
    return entry;
  }
  // This process would otherwise wait while the workers highlight, and then work alone.
  const searchEntry = onPagesReady ? undefined : await writeShards();

  const compiled = await compiling.compiled;
  const figures = await bundleFigures(compiled, { project, assets, store, report });
  const traces = publishTraces(compiled, project, report);

  // Link.
  const attachments = new Attachments(store);
  const site: Site = {
    settings: project.settings,
    assets,
    canBeSaved: offline !== undefined,
    ...linkNotes(project, compiled, attachments, report, figures, traces),
  };
  const otherInputs = [...project.included, ...attachments.files];
  reportPassedOver(project.files.values(), new Set(otherInputs), report);

  const dictionary = compress && site.settings.dictionary ? await makeDictionary(site, store) : undefined;

  // Render and write, a file at a time, so that memory holds only the notes.
  let written = 0;
  const write = async (files: Iterable<OutputFile>): Promise<void> => {
    for (const file of files) {
      const final = inBytes(transform(file, site));
      offline?.add(final, site.moved);
      const copy = dictionary?.copyOf(final);
      if (copy) await writer.add(copy);
      await writer.add(final);
      onProgress?.('Writing files', ++written);
    }
  };
  const keep = (path: string): boolean => {
    const isKept = writer.keep(path);
    if (isKept) offline?.addKept(path);
    return isKept;
  };
  await write(renderPages(site));
  // A saved copy of the site has no use for it.
  if (dictionary) await writer.add(dictionary.file);
  await write(assets.outputFiles());
  await write(figures.values());
  await write(traces.values());
  await write(attachments.outputFiles(keep));
  if (onPagesReady) {
    await writer.publish();
    await onPagesReady(sortProblems(problems));
  }
  await write(searchEntry ?? (await writeShards()));
  await write(offline?.appFiles(site) ?? []);
  await write(offline?.lastFiles(site) ?? []);
  // The pages at the old addresses work without it, so an author's own file of rules can stay.
  await write(redirectRules(site).filter(({ path }) => !writer.isAuthors(path)));
  await write(hostFiles(site.settings, writer.added));
  const changed = await writer.commit();
  store.prune();
  return {
    notes: project.notes.length,
    problems: sortProblems(problems),
    changed,
    notesFolder: project.notesFolder,
    otherInputs,
  };
}

/** A page is measured, hashed and written. Encoding it once serves all three. */
function inBytes(file: OutputFile): OutputFile {
  return typeof file.content === 'string' ? { ...file, content: Buffer.from(file.content) } : file;
}

/**
 * Turns a folder of markdown notes into a static site.
 *
 * @throws {BuildError} when there are no notes, or the output folder is not safe to write.
 * @example
 * const { notes, problems } = await build({ notes: 'my-notes', out: 'public' });
 * for (const { file, line, message } of problems) console.warn(`${file}:${line}: ${message}`);
 */
export async function build({ notes, out, root, cache }: BuildOptions = {}): Promise<BuildResult> {
  const result = await runPipeline({ notes, out, root, cache });
  return { notes: result.notes, problems: result.problems };
}
