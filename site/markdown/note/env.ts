import type { Env, StateCore, Token } from 'markdown-it';
import { type Block, blockHole, type FigureUse, type Reference, referenceHole, type Warning } from './compiled.js';
import { type Dialect, plainDialect } from './dialect.js';

/** What the plugins collect while one note is parsed and rendered. */
export class NoteEnv implements Env {
  [key: string | symbol]: unknown;
  /** markdown-it's link definitions. */
  references?: Env['references'];
  readonly targets: Reference[] = [];
  readonly blocks: Block[] = [];
  readonly figures: FigureUse[] = [];
  readonly warnings: Warning[] = [];
  readonly ids = new Set<string>();
  readonly tags = new Set<string>();
  /** Where each block of HTML starts, counted from 0. */
  readonly htmlBlockLines = new Set<number>();
  /** Whether the note uses a form that the plain parser reads in another way. */
  hasForms = false;
  /** If so, that parser's id for each heading and key for each question, by line. */
  readonly formerIds = new Map<number, string>();
  readonly formerKeys = new Map<number, string>();

  constructor(readonly dialect: Dialect = plainDialect) {}

  noticeForm(): void {
    this.hasForms = true;
  }

  warn(line: number, message: string): void {
    this.warnings.push({ line, message });
  }

  /** Returns the hole that linking will fill in. */
  refer(reference: Reference): string {
    return referenceHole(this.targets.push(reference) - 1);
  }

  /** Returns the hole that the rendered block will fill. */
  defer(block: Block): string {
    return blockHole(this.blocks.push(block) - 1);
  }
}

export const noteOf = (env: Env | undefined): NoteEnv => env as NoteEnv;

export const lineOf = (token: Token): number => (token.map?.[0] ?? 0) + 1;

export function makeToken(state: StateCore, type: string, nesting: -1 | 0 | 1, fields: Partial<Token> = {}): Token {
  return Object.assign(new state.Token(type, '', nesting), fields);
}

/** The index of the token that closes the one at `start`. */
export function closingIndex(tokens: Token[], start: number): number {
  let index = start;
  for (let depth = tokens[start]!.nesting; depth > 0; depth += tokens[index]!.nesting) index++;
  return index;
}
