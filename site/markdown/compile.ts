import type { Token } from 'markdown-it';
import { startOf } from '../clip.js';
import { limits } from '../limits.js';
import { indexNote } from '../search/index.js';
import { isLiveRequest, parseFenceInfo } from './code/fence-info.js';
import { trimFences } from './code/fences.js';
import { findTraced } from './code/traced.js';
import { parseVisible } from './comments/visible.js';
import { listExercises } from './exercises/exercises.js';
import { listStages } from './exercises/stages.js';
import { findLabels } from './maths/labels.js';
import type { CompileInput, ParsedNote, Span } from './note/compiled.js';
import type { NoteEnv } from './note/env.js';
import { readingMinutes, readSections } from './note/plain-text.js';
import { parser } from './parser.js';
import { findExcerpts } from './prose/excerpts.js';
import { headingOf } from './prose/headings.js';
import { findQuestions } from './questions.js';
import { describeSections } from './search-sections.js';
import { takeTitle } from './title.js';

export function parseNote(input: CompileInput): ParsedNote {
  const { visible, tokens, note, warnings: commentWarnings } = parseVisible(input.text, input.dialect);
  const writtenHeadings = tokens.flatMap((token, index) =>
    token.type === 'heading_open'
      ? { ...headingOf(token), text: startOf(tokens[index + 1]!.content, limits.titleLength) }
      : [],
  );
  const { title, titleId, titleTokens } = takeTitle(tokens, input);
  const traces = findTraced(tokens, note);
  trimFences(tokens);
  const questions = findQuestions(tokens, note);
  const { html, offsets } = render(tokens, note);
  const labels = findLabels(tokens, { title: titleTokens ?? title, listed: input.fallbackTitle }, note);

  const inHtml = ([start, end]: Span): Span => [offsets[start]!, offsets[end]!];
  const inSource = <T extends { line: number }>(item: T): T => ({ ...item, line: visible.sourceLine(item.line) });
  const sections = describeSections(readSections(tokens), tokens, input.sectionAliases ?? [], (message) =>
    note.warn(1, message),
  );
  return {
    title,
    titleId,
    html,
    references: note.targets.map(inSource),
    headings: tokens.filter((token) => token.type === 'heading_open').map(headingOf),
    labels,
    ids: [...note.ids],
    writtenHeadings,
    tags: [...note.tags],
    excerpts: new Map(
      [...findExcerpts(tokens)].map(([id, { span, wrapper }]) => [id, { span: inHtml(span), wrapper }]),
    ),
    questions: questions.map((question) => ({
      ...question,
      prompt: inHtml(question.prompt),
      context: inHtml(question.context),
      answer: inHtml(question.answer),
    })),
    exercises: [...listExercises(note), ...listStages(tokens)],
    blocks: note.blocks.map(inSource),
    figures: note.figures.map(inSource),
    traces: traces.map((use) => ({
      ...inSource(use),
      block: note.blocks.findIndex(({ kind, line }) => kind === 'code' && line === use.line),
    })),
    readingMinutes: readingMinutes(sections),
    hasLiveRequests: tokens.some(({ type, info }) => type === 'fence' && isLiveRequest(parseFenceInfo(info))),
    hasMaths: note.blocks.some(({ kind }) => kind === 'formula'),
    hasTabs: tokens.some(({ type }) => type === 'tab_open'),
    search: indexNote({
      title,
      aliases: input.aliases,
      tags: [...new Set([...input.tags, ...note.tags])],
      description: input.description,
      sections,
    }),
    warnings: [...commentWarnings, ...note.warnings.map(inSource)],
  };
}

/** As markdown-it's own renderer, but it notes where each token starts. */
function render(tokens: Token[], note: NoteEnv): { html: string; offsets: number[] } {
  const { renderer, options } = parser;
  const offsets = [0];
  const pieces = tokens.map((token, index) => {
    const piece =
      token.type === 'inline'
        ? renderer.renderInline(token.children!, options, note)
        : (renderer.rules[token.type]?.(tokens, index, options, note, renderer) ??
          renderer.renderToken(tokens, index, options));
    offsets.push(offsets[index]! + piece.length);
    return piece;
  });
  return { html: pieces.join(''), offsets };
}
