import { encodePosting } from './postings.js';

const space = 32;

/** One note's postings, which arrive by passage and leave by term. Terms are numbered from 0 in order of arrival. */
export class NotePostings {
  private readonly terms: number[] = [];
  private readonly postings: string[] = [];
  /** For each term, the passage after its last posting, and the length of all its postings. */
  private readonly nextPassages: number[] = [];
  private readonly sizes: number[] = [];

  add(term: number, passage: number, weight: number): void {
    const posting = encodePosting(passage - (this.nextPassages[term] ?? 0), weight);
    this.terms.push(term);
    this.postings.push(posting);
    this.nextPassages[term] = passage + 1;
    this.sizes[term] = (this.sizes[term] ?? 0) + posting.length;
  }

  /** Each term's list, followed by a space. */
  toBytes(): Uint8Array {
    let total = 0;
    const cursors = this.sizes.map((size) => (total += size + 1) - size - 1);
    const bytes = new Uint8Array(total).fill(space);
    this.postings.forEach((posting, index) => {
      for (let at = 0; at < posting.length; at++) bytes[cursors[this.terms[index]!]!++] = posting.charCodeAt(at);
    });
    return bytes;
  }
}
