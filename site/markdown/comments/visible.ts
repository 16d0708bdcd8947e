// Parses a note without its comments. Finding them takes a parse of its own, which the commonest kind can do without:
// one that fills a line, such as `<!-- more -->`. Those are cut on trust, and the page's own parse shows if that was right.
import type { Token } from 'markdown-it';
import { countLineBreaks } from '../../problems.js';
import type { Span, Warning } from '../note/compiled.js';
import type { Dialect } from '../note/dialect.js';
import { NoteEnv } from '../note/env.js';
import { parser } from '../parser.js';
import { cutComments, type VisibleText } from './cut.js';
import { PROBE } from './judge.js';
import { stripComments } from './strip.js';

interface VisibleNote {
  visible: VisibleText;
  tokens: Token[];
  note: NoteEnv;
  /** About the comments, at lines of the source. */
  warnings: Warning[];
}

export function parseVisible(source: string, dialect?: Dialect): VisibleNote {
  const warnings: Warning[] = [];
  const parse = (visible: VisibleText): VisibleNote => {
    const note = new NoteEnv(dialect);
    return { visible, tokens: parser.parse(visible.text, note), note, warnings };
  };

  const comments = lineComments(source);
  if (comments.length > 0) {
    const trusted = parse(cutComments(source, comments));
    let [line, counted] = [0, 0];
    const lines = comments.map(([start]) => (line += countLineBreaks(source, counted, (counted = start))));
    if (lines.every((line) => trusted.note.htmlBlockLines.has(line))) return trusted;
  }
  return parse(stripComments(source, (line, message) => warnings.push({ line, message }), dialect));
}

/** It holds nothing that could open or close code. */
const lineComment = /(?<=^|\n)<!--[^\n\r<>`~$\\]*-->(?=\n|$)/g;

/** None, if the note has any other mark. */
function lineComments(source: string): Span[] {
  if (source.includes('%%') || source.includes(PROBE)) return [];
  const marks = source.split('<!--').length - 1;
  const found = marks > 0 ? [...source.matchAll(lineComment)] : [];
  return found.length === marks ? found.map(({ 0: text, index }) => [index, index + text.length]) : [];
}
