import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { noStore } from '../../site/cache/store.js';
import { compileNotes } from '../../site/compile/notes.js';
import { Attachments } from '../../site/links/attachments.js';
import { linkNotes } from '../../site/links/link-notes.js';
import { sortProblems } from '../../site/problems.js';
import { readProject } from '../../site/source/project.js';
import { makeFolder } from './folders.js';

/** Reads, compiles and links a notes folder (a path, or files by name), without templates or output. */
export async function readNotes(files, options = {}) {
  const folder = typeof files === 'string' ? files : makeFolder(files);
  const project = readProject(folder, options);
  const found = [...project.problems];
  const report = (location, message) => found.push({ ...location, message });
  const attachments = new Attachments(noStore);
  const { pages, contents } = linkNotes(
    project,
    await compileNotes(project.notes, noStore, () => {}).compiled,
    attachments,
    report,
  );
  const page = (path) => pages.find((candidate) => candidate.path === path);
  return {
    project,
    pages,
    page,
    paths: pages.map(({ path }) => path),
    outline: outline(contents),
    html: (path) => page(path).body({ at: path }).markup.trim(),
    attachments: [...attachments.outputFiles(() => false)].map(({ path }) => path),
    problems: sortProblems(found).map(({ file, line, message }) => `${relative(folder, file)}:${line}: ${message}`),
  };
}

function outline(entries, indent = '') {
  return entries.flatMap(({ kind, title, page, children }) => [
    indent + (kind === 'separator' ? '---' : `${kind === 'part' ? '# ' : ''}${title}${page ? ` (${page.path})` : ''}`),
    ...outline(children, `${indent}  `),
  ]);
}

/** One note, as `a.md`. */
export async function readNote(content) {
  const notes = await readNotes({ 'a.md': content });
  const page = notes.page('a.html');
  return { page, html: page && notes.html('a.html'), problems: notes.problems };
}

/** Every file below a folder, by name. */
export function readTree(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

/** The start of a PNG: enough to tell its size. */
export function png(width, height) {
  const bytes = Buffer.from('89504e470d0a1a0a0000000d4948445200000000000000000806000000', 'hex');
  bytes.writeUInt32BE(width, 16);
  bytes.writeUInt32BE(height, 20);
  return bytes;
}
