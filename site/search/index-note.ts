import type { SearchDocument, SearchSection } from '../model.js';
import type { Passage } from './format.js';
import { NotePostings } from './note-postings.js';
import { asideWeight, bodyLevels, labels } from './postings.js';
import { tokenize } from './tokenize.js';
import { Vocabulary } from './vocabulary.js';

/** One note's share of the index. It depends on no other note, so the build can cache it. */
export interface IndexedNote {
  title: string;
  /** Each followed by a space. */
  terms: string;
  /** Each term's postings within this note, each list followed by a space. */
  postings: Uint8Array;
  /** Each passage as JSON, with a comma before it. */
  text: Uint8Array;
  /** Where each passage ends in `text`. */
  textEnds: Uint32Array;
}

/** In characters. A longer section is cut, so that no snippet needs a large download. */
const longestPassage = 6000;
/** In terms. A constant where BM25 takes the corpus's average, which would tie every note's weights to all others. */
const usualPassageLength = 160;
/** The least adjusted count for each body level above 1. */
const levelThresholds = [0.9, 1.9, 3.8];

export function indexNote(document: SearchDocument): IndexedNote {
  const passages = toPassages(document);
  const sections = new Map(document.sections.map((section) => [section.id, section]));
  const vocabulary = new Vocabulary();
  const postings = new NotePostings();
  // What the present passage says of each term, by its number. An object for each would keep the collector busy.
  const counts: number[] = [];
  const bestLabels: number[] = [];
  let seen: number[] = [];

  const see = (text: string): number => {
    const term = vocabulary.numberOf(text);
    if (term === counts.length) {
      counts.push(0);
      bestLabels.push(labels.none);
    }
    if (counts[term] === 0 && bestLabels[term] === labels.none) seen.push(term);
    return term;
  };
  const addLabel = (name: string, labelFor: (words: number) => number): void => {
    const label = labelFor(countWords(name));
    tokenize(name, (text) => {
      const term = see(text);
      bestLabels[term] = Math.max(bestLabels[term]!, label);
    });
  };

  passages.forEach(([id, heading, text], position) => {
    if (position === 0) {
      for (const name of [document.title, ...document.aliases]) addLabel(name, titleLabel);
      for (const tag of document.tags) addLabel(tag, () => labels.heading);
    }
    const continues = position > 0 && passages[position - 1]![0] === id;
    const { aliases = [], isAside } = (position > 0 && sections.get(id)) || {};
    if (!continues) for (const name of [heading, ...aliases]) addLabel(name, headingLabel);

    let length = 0;
    tokenize(continues ? `${heading}\n${text}` : text, (term, kind) => {
      counts[see(term)]! += kind === 'part' ? 0.5 : 1;
      if (kind !== 'part') length++;
    });

    const lengthFactor = 0.5 + (0.5 * length) / usualPassageLength;
    for (const term of seen) {
      const label = bestLabels[term]!;
      const isInAside = isAside && label === labels.none;
      postings.add(
        term,
        position,
        isInAside ? asideWeight : label * bodyLevels + bodyLevel(counts[term]! / lengthFactor),
      );
      counts[term] = 0;
      bestLabels[term] = labels.none;
    }
    seen = [];
  });

  const encoder = new TextEncoder();
  const texts = passages.map((passage) => `,${JSON.stringify(passage)}`);
  let end = 0;
  return {
    title: document.title,
    terms: vocabulary.list(),
    postings: postings.toBytes(),
    text: encoder.encode(texts.join('')),
    textEnds: Uint32Array.from(texts, (text) => (end += Buffer.byteLength(text))),
  };
}

function titleLabel(words: number): number {
  return words <= 2 ? labels.shortTitle : labels.title;
}

function headingLabel(words: number): number {
  return words <= 2 ? labels.shortHeading : words <= 5 ? labels.heading : labels.longHeading;
}

function countWords(text: string): number {
  let words = 0;
  tokenize(text, (_term, kind) => {
    if (kind !== 'part') words += kind === 'pair' || kind === 'last' ? 0.5 : 1;
  });
  return words;
}

function bodyLevel(count: number): number {
  if (count === 0) return 0;
  let level = 1;
  while (level <= levelThresholds.length && count >= levelThresholds[level - 1]!) level++;
  return level;
}

/** The first passage stands for the note as a whole, and is there even when it has no text. */
function toPassages({ sections, description = '', aliases, tags }: SearchDocument): Passage[] {
  const [opening, ...rest] = sections;
  // Aliases and tags are in the text so that a result can show why it matched.
  const prose = [description, opening?.prose, aliases.join(', '), tags.map((tag) => `#${tag}`).join(' ')].join('\n');
  return [{ id: '', heading: '', level: 1, prose, code: opening?.code ?? '' }, ...rest].flatMap(cutSection);
}

function cutSection({ id, heading, prose, code, aliases = [] }: SearchSection): Passage[] {
  const text = `${prose}\n${code.replace(/\s+/g, ' ')}\n${aliases.join(', ')}`
    .replace(/\s{2,}/g, (gap) => (gap.includes('\n') ? '\n' : ' '))
    .trim();
  const passages: Passage[] = [];
  let start = 0;
  do {
    const left = text.length - start;
    const size = Math.ceil(left / Math.ceil(left / longestPassage));
    const end = left > longestPassage ? start + lastBreak(text.slice(start, start + size)) : text.length;
    passages.push([id, heading, text.slice(start, end).trim()]);
    start = end;
  } while (start < text.length);
  return passages;
}

/** The best place to end a passage: after a block, or else a sentence, or else a word. */
function lastBreak(text: string): number {
  const breaks = ['\n', '。', '. ', ' ', '，'].map((mark) => text.lastIndexOf(mark) + 1);
  return breaks.find((at) => at > text.length / 2) ?? text.replace(/[\ud800-\udbff]$/, '').length;
}
