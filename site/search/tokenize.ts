// Turns text into terms. The index writer and the browser both use it, so they cannot disagree.
//
// A token is a run of words joined by `-`, `_`, `.` or `/`. It yields itself without the joiners and then its pieces,
// so `If-None-Match` is found whole and in parts. Scripts written without spaces yield overlapping pairs of
// characters, which needs no dictionary and gives the same terms in every JavaScript engine.

/**
 * - `word` cannot be divided: `cache`, `304`, `c++`, `==`.
 * - `compound` is followed by the terms inside it: `stringbuilder`, `http2`.
 * - `part` is an indivisible piece of a compound.
 * - `pair` is two characters of a script without spaces, and `last` is the character that ends their run.
 */
export type TermKind = 'word' | 'compound' | 'part' | 'pair' | 'last';

export type TermVisitor = (term: string, kind: TermKind, start: number, end: number) => void;

/** Longer runs are hashes and encoded data, which are matched by their beginning. */
const longestTerm = 48;

// Thai, Lao, Myanmar, Hangul, Khmer, kana and Han. Korean has spaces, but glues its particles to the word.
const unspaced = String.raw`\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1100-\u11ff\u1780-\u17d3\u3005-\u3007\u3041-\u309a\u30a1-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff\uff66-\uff9f\u{20000}-\u{323af}`;
// The ASCII branch is only for speed, as Unicode classes are slow.
const letter = String.raw`(?:[a-zA-Z0-9]|(?![\0-\x7f${unspaced}\ufe00-\ufe0f])[\p{L}\p{N}\p{M}])`;
const operator = String.raw`(?<![\w<>=&|:+-])(?:[=!]==?|<<|>>>?|&&|\|\||\+\+|[-=]>|[<>+-]=)(?![<>=&|+-])|::`;
// Bounded, because a longer repetition would overflow the stack of the regular expression engine.
const word = `${letter}{1,256}`;
const tokens = new RegExp(
  // eslint-disable-next-line no-misleading-character-class -- the ranges hold combining marks on purpose
  String.raw`([${unspaced}]{1,4096})|${word}(?:[-_./\u2010\u2011]${word}){0,16}(?:(?:\+\+|#)(?!\w))?|(${operator})`,
  'gu',
);
const words = /(?:[^-_./\u2010\u2011]|(?<=\d)\.(?=\d))+/g;
const joiners = /[-_/\u2010\u2011]|(?<!\d)\.|\.(?!\d)/g;
const humps = /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L}{2})(?=[\d.]+$)|(?<=..)(?=\+\+$)/u;
const plainWord = /^[a-zA-Z][a-z]*$/;
const plainRun = /^[\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3]+$/;
const characters = /[\u1100-\u115f][\u1160-\u11ff]+|.[\u3099\u309a\uff9e\uff9f]?/gu;
const unspacedStart = new RegExp(`^[${unspaced}]`, 'u');

/** Letters that Unicode does not decompose into a plain letter and an accent. */
const plainLetters: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase().slice(0, longestTerm);
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]|[^\p{L}\p{N}\p{M}.+#]/gu, '')
    .replace(/[ßæœøłđıς]/g, (character) => plainLetters[character]!)
    .slice(0, longestTerm)
    .replace(/[\ud800-\udbff]$/, '');
}

export function isUnspaced(term: string): boolean {
  return unspacedStart.test(term);
}

/** Visits each term in order, a compound before its pieces. `start` and `end` are offsets in the given text. */
export function tokenize(text: string, visit: TermVisitor): void {
  for (let from = 0; ;) {
    tokens.lastIndex = from;
    const match = tokens.exec(text);
    if (!match) return;
    const { 0: token, 1: run, 2: symbol, index } = match;
    from = index + token.length;
    if (run) visitRun(run, index, visit);
    else if (symbol || (token.length <= longestTerm && plainWord.test(token))) {
      visit(token.toLowerCase(), 'word', index, from);
    } else for (const piece of piecesOf(token)) visit(piece.term, piece.kind, index + piece.start, index + piece.end);
  }
}

interface Piece {
  term: string;
  kind: TermKind;
  start: number;
  end: number;
}

/** Dividing a name is slow, and notes use the same names again and again. */
const divided = new Map<string, Piece[]>();
const MOST_DIVIDED = 5000;

function piecesOf(token: string): Piece[] {
  let pieces = divided.get(token);
  if (pieces) return pieces;
  pieces = divide(token);
  if (divided.size === MOST_DIVIDED) divided.clear();
  if (token.length <= longestTerm) divided.set(token, pieces);
  return pieces;
}

function divide(token: string): Piece[] {
  const pieces: Piece[] = [];
  const emit = (text: string, kind: TermKind, start: number, length = text.length): void => {
    const term = fold(text);
    if (term) pieces.push({ term, kind, start, end: start + length });
  };
  const joined = token.replace(joiners, '');
  const isJoined = joined !== token;
  if (isJoined) emit(joined, 'compound', 0, token.length);
  for (const { 0: text, index } of isJoined ? token.matchAll(words) : [{ 0: token, index: 0 }]) {
    let at = index;
    const parts = text.split(humps);
    if (parts.length > 1) emit(text, 'compound', at);
    for (const part of parts) {
      emit(part, isJoined || parts.length > 1 ? 'part' : 'word', at);
      at += part.length;
    }
  }
  return pieces;
}

function visitRun(run: string, start: number, visit: TermVisitor): void {
  if (plainRun.test(run)) {
    const last = run.length - 1;
    for (let at = 0; at < last; at++) visit(run.slice(at, at + 2), 'pair', start + at, start + at + 2);
    return visit(run[last]!, 'last', start + last, start + run.length);
  }
  // Half-width and decomposed characters take their usual form, which may have another length.
  const written = run.match(characters)!;
  written.forEach((character, position) => {
    const next = written[position + 1] ?? '';
    const term = character.normalize('NFKC') + next.normalize('NFKC');
    visit(term, next ? 'pair' : 'last', start, start + character.length + next.length);
    start += character.length;
  });
}
