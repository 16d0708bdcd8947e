const space = 32;

function mix(hash: number, code: number): number {
  const product = Math.imul(hash ^ code, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * Numbers each distinct term. It is a hash table over typed arrays that reads terms in place: with a `Map`, making and
 * hashing a string for every term of every note was most of the cost of writing the index.
 */
export class Vocabulary {
  size = 0;
  /** Pairs of a hash and a term's number plus one. At most half of the pairs are in use. */
  #slots = new Int32Array(1 << 12);
  /** The terms in order of arrival, each followed by a space. */
  #text = new Uint16Array(1 << 12);
  #starts = [0];

  numberOf(term: string): number {
    let hash = 0;
    for (let at = 0; at < term.length; at++) hash = mix(hash, term.charCodeAt(at));
    return this.#find(term, 0, term.length, hash);
  }

  /** The terms in the order of their numbers, each followed by a space. */
  list(): string {
    const text = this.#text.subarray(0, this.#starts[this.size]);
    let joined = '';
    for (let at = 0; at < text.length; at += 8192) {
      joined += Reflect.apply(String.fromCharCode, undefined, text.subarray(at, at + 8192)) as string;
    }
    return joined;
  }

  /** The number of each term in a list where a space follows every term. */
  numberAll(terms: string): number[] {
    const numbers: number[] = [];
    for (let at = 0, start = 0, hash = 0; at < terms.length; at++) {
      const code = terms.charCodeAt(at);
      if (code !== space) hash = mix(hash, code);
      else {
        numbers.push(this.#find(terms, start, at, hash));
        start = at + 1;
        hash = 0;
      }
    }
    return numbers;
  }

  /** The terms in the order of `<`, and the number of each. */
  sorted(): { terms: string[]; numbers: Uint32Array } {
    const text = this.#text;
    const starts = this.#starts;
    const joined = this.list();
    // Most terms differ in their first two characters, by which they can be sorted without comparing.
    let numbers: Uint32Array = new Uint32Array(this.size).map((_, number) => number);
    for (const offset of [1, 0]) numbers = this.#sortByCharacter(numbers, offset);
    const terms = Array.from(numbers, (number) => joined.slice(starts[number], starts[number + 1]! - 1));

    const opening = (row: number): number => (text[starts[numbers[row]!]!]! << 16) | text[starts[numbers[row]!]! + 1]!;
    for (let from = 0, to = 1; from < terms.length; from = to++) {
      while (to < terms.length && opening(to) === opening(from)) to++;
      if (to - from === 1) continue;
      const tied = terms.slice(from, to).map((term, offset) => ({ term, number: numbers[from + offset]! }));
      tied.sort((a, b) => (a.term < b.term ? -1 : 1));
      tied.forEach(({ term, number }, offset) => {
        terms[from + offset] = term;
        numbers[from + offset] = number;
      });
    }
    return { terms, numbers };
  }

  /** A stable counting sort. The space after a term of one character sorts before anything that a term can hold. */
  #sortByCharacter(numbers: Uint32Array, offset: number): Uint32Array {
    const codes = numbers.map((number) => this.#text[this.#starts[number]! + offset]!);
    const places = new Uint32Array(0x10001);
    for (let at = 0; at < codes.length; at++) places[codes[at]! + 1]!++;
    for (let code = 1; code < places.length; code++) places[code]! += places[code - 1]!;
    const sorted = new Uint32Array(numbers.length);
    for (let at = 0; at < codes.length; at++) sorted[places[codes[at]!]!++] = numbers[at]!;
    return sorted;
  }

  #find(terms: string, start: number, end: number, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1]; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const number = slots[slot + 1]! - 1;
      const shift = this.#starts[number]! - start;
      let at = start;
      while (at < end && this.#text[at + shift] === terms.charCodeAt(at)) at++;
      if (at === end && this.#text[end + shift] === space) return number;
    }
    this.#store(terms, start, end);
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    if (this.size * 4 > slots.length) this.#grow();
    return this.size - 1;
  }

  #store(terms: string, start: number, end: number): void {
    let used = this.#starts[this.size]!;
    if (used + end - start >= this.#text.length) {
      const larger = new Uint16Array(2 * (used + end - start));
      larger.set(this.#text);
      this.#text = larger;
    }
    for (let at = start; at < end; at++) this.#text[used++] = terms.charCodeAt(at);
    this.#text[used++] = space;
    this.#starts.push(used);
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(old.length * 4));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (!old[from + 1]) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1]) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
