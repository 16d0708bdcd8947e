import type { Store } from '../cache/store.js';
import { sha256 } from '../hash.js';
import type { CompiledNote, CompileInput, ParsedNote } from '../markdown/note/compiled.js';
import { numbersAllEquations } from '../markdown/note/dialect.js';
import { BuildError } from '../problems.js';
import type { IndexedNote } from '../search/index.js';
import type { Note } from '../source/note.js';
import { renderBlocks } from './blocks.js';
import { WorkerPool } from './workers/pool.js';

interface CachedNote {
  inputHash: string;
  /** Counts only for a note with maths. */
  macrosKey?: string;
  compiled: CompiledNote;
}

/** A program that builds again at once finds the workers warm. */
const sharedPool = new WorkerPool(5000);

export interface Compiling {
  /** In the order of the notes. These are ready before the notes' code, diagrams and formulas. */
  indexed: Promise<IndexedNote[]>;
  compiled: Promise<Map<Note, CompiledNote>>;
}

/** Compiles the notes that changed since the store saw them. */
export function compileNotes(
  notes: Note[],
  store: Store,
  onProgress: (done: number, total: number) => void,
  pool = sharedPool,
): Compiling {
  const results = new Map<Note, CompiledNote>();
  const changed: { note: Note; input: CompileInput; inputHash: string; earlier?: CompiledNote; code: number }[] = [];
  for (const note of notes) {
    const { title, description, tags, aliases, sectionAliases } = note.metadata;
    const facts = {
      title,
      description,
      tags,
      aliases,
      sectionAliases,
      fallbackTitle: note.fallbackTitle,
      dialect: note.dialect,
    };
    const inputHash = sha256(JSON.stringify(facts)) + sha256(note.text);
    const cached = store.get<CachedNote>(`note ${note.name}`);
    const hasOldMacros = cached?.compiled.hasMaths && cached.macrosKey !== note.macros?.key;
    if (cached?.inputHash === inputHash && !hasOldMacros) results.set(note, cached.compiled);
    else {
      const code = note.text.split('```').length / (note.text.length + 1);
      changed.push({ note, input: { ...facts, text: note.text }, inputHash, earlier: cached?.compiled, code });
    }
  }
  // The notes with the most code go first, so that a second worker soon has blocks to highlight.
  changed.sort((a, b) => b.code - a.code);

  const parsing = new Map(changed.map(({ note, input }) => [note, parse(input, pool)]));
  let done = 0;
  const compiling = changed.map(async ({ note, inputHash, earlier }) => {
    const parsed = await parsing.get(note)!;
    const blocks = await renderBlocks(parsed.blocks, earlier?.blocks ?? [], pool, {
      macros: note.macros,
      numbersAll: numbersAllEquations(note.dialect),
    });
    const failures = blocks.flatMap(({ warning }, index) =>
      warning ? { line: parsed.blocks[index]!.line, message: warning } : [],
    );
    const compiled = { ...parsed, blocks, warnings: [...parsed.warnings, ...failures] };
    results.set(note, compiled);
    store.set(`note ${note.name}`, { inputHash, macrosKey: note.macros?.key, compiled } satisfies CachedNote);
    onProgress(++done, changed.length);
  });
  const indexed = Promise.all(notes.map(async (note) => (results.get(note) ?? (await parsing.get(note)!)).search));
  const compiled = Promise.all(compiling)
    .finally(() => pool.release())
    .then(() => results);
  // A failure is seen when one of them is awaited.
  for (const stage of [indexed, compiled]) stage.catch(() => {});
  return { indexed, compiled };
}

/** One note that trips the parser must not stop the others: it gets an empty page and a warning. */
async function parse(input: CompileInput, pool: WorkerPool): Promise<ParsedNote> {
  const outcome = await pool.run({ kind: 'note', input });
  if ('result' in outcome) return outcome.result;
  const empty = await pool.run({ kind: 'note', input: { ...input, text: '' } });
  if ('failure' in empty) throw new BuildError(`The markdown parser does not work: ${empty.failure.cause}`);
  const message = `this note's page is empty, since its markdown could not be read: ${outcome.failure.cause}`;
  return { ...empty.result, warnings: [{ line: 1, message }] };
}
