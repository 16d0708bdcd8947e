import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stripComments } from '../../../site/markdown/comments/strip.js';
import { parseVisible } from '../../../site/markdown/comments/visible.js';
import { parseNote } from '../../../site/markdown/compile.js';
import { plainDialect } from '../../../site/markdown/note/dialect.js';
import { NoteEnv } from '../../../site/markdown/note/env.js';
import { parser, plainParser } from '../../../site/markdown/parser.js';
import { makeSite } from '../../support/rebuilt-site.js';

// prettier-ignore
const pieces = [
  'word ', ' ', '\n', '\n', '\n\n', '\n\n', '`', '``', '`code`', '\\`', '*', '**', '$', '$x$', '\n$$\n', '|', '\n| a | b |\n|-|-|\n| ',
  '\n> ', '\n> [!note] ', '\n> [!question]- ', '\n- ', '\n1. ', '\n  ', '\n    ', '\n# ', '\n---\n', '\n::: tip ', '\n:::\n',
  '\n```\n', '\n```text\nx\n```\n', '\n~~~\n', '[', ']', '](u "', '")', '![', '[[', ']]', '^[', '[^1]', '\n[^1]: ', '\n[u]: ',
  '<div>', '</div>', '<b title="', '">', '</b>', '<details>', '<pre>', '</pre>', '<code>', '</code>', '<br>', 'http://a.example/',
  '$$', '\\(x^2', '\\)', '\n\\[\n', '\n\\]\n', '\\begin{align}', '\\end{align}', '\\text{', '}', 'a=b',
];
// prettier-ignore
const forms = [
  '\n!!! note\n    ', '\n??? tip "', '"\n    ', '\n\n    ', '\n\n        ', '\n    ```\n    ', '\n    ~~~\n    ', '\n=== "A"\n    ', '\n=== "',
  '\n```admonish\n', '\n~~~admonish title="', '\n```ad-note\n', '\n/// note\n', '\n///\n', '\n::: code-group\n', '\n::: tabs\n@tab ',
  '\n<div markdown="1">\n', '\n<p markdown>', '\n<img src="a">\n', '\n:   ', '\n  1. ', '{: title="', '" }', '\n*[word]: ', '](a b', '.png)',
  '\n{% a ', ' %}\n', '{% raw %}', '^^', ' #tag', '\n```dataview\n', '\n```rust\n# ', '++"', '"++',
];
const dialects = [
  plainDialect,
  { ...plainDialect, tool: 'mkdocs', extensions: ['caret', 'macros'] },
  { ...plainDialect, tool: 'mdbook' },
  { tool: 'obsidian', isVault: true, breaks: true },
];
// prettier-ignore
const inside = fc.constantFrom(
  ' # ', '#', ' # ` ', ' `x` # ', '\n#\n', '\n#\n\n#\n', '\n#\n```\n#\n', '\n```js\n#\n```\n', ' <div> # ', ' # | # ', ' # $$ ', ' ]( # ',
);
const comment = fc
  .tuple(fc.boolean(), inside)
  .map(([isHtml, text]) => (isHtml ? `<!--${text}-->` : `%%${text}%%`).replaceAll('#', 'ZEBRA'));

/** Notes with up to three comments, each at a place that the parser does not take for code once the others have gone. */
function notesOf(some, judge, dialect) {
  const around = fc.array(fc.constantFrom(...some), { maxLength: 10 }).map((chosen) => chosen.join(''));
  return fc
    .tuple(around, fc.array(fc.tuple(comment, around), { minLength: 1, maxLength: 3 }))
    .map(([first, rest]) => first + rest.flat().join(''))
    .filter((text) => hasNoCommentInCode(text, (written) => tokensOf(written, judge, dialect)));
}

/** With the blocks as they are first found: a footnote that nothing cites goes later, and so does a hidden line. */
function tokensOf(text, judge, dialect) {
  const blocks = [];
  judge.block.parse(text, judge, new NoteEnv(dialect), blocks);
  return [...blocks, ...judge.parse(text, new NoteEnv(dialect))];
}

function hasNoCommentInCode(text, parse) {
  /** Whether the word HERE is code to the reader. */
  function isInCode(written, types) {
    const all = (tokens) => tokens.flatMap((token) => [token, ...all(token.children ?? [])]);
    const isCode = ({ type, content }) => types.test(type) && content.includes('HERE');
    return all(parse(written)).some(isCode) || /<(pre|code)>[^]*HERE/.test(written);
  }
  const comments = /%%[^]*?%%|<!--[^]*?-->/g;
  return [...text.matchAll(comments)].every(({ index }) => {
    const remnant = (found) => (found[0] === '<' ? '<!-- -->' : '\0');
    const written = (own) =>
      text
        .replace(comments, (found, at) => (at === index ? own(found) : remnant(found)))
        .replace(/^[ >\0]*\0[ >\0]*\n/gm, '')
        .replaceAll('\0', '');
    const withoutIt = written((found) => `${remnant(found)}HERE`);
    // A comment that holds "$$" can end a formula, and so find itself in a code block.
    const withIt = written((found) => found.replace(/%%|<!--/, '$&HERE'));
    return !isInCode(withoutIt, /^(fence|code_block|code_inline)$/) && !isInCode(withIt, /^(fence|code_block)$/);
  });
}

function expectNoComment(notes, dialect, numRuns) {
  const property = fc.property(notes, (text) => {
    const { search, ...parsed } = parseNote({ text, fallbackTitle: 'a', tags: [], aliases: [], dialect });
    expect(JSON.stringify(parsed) + search.terms + Buffer.from(search.text)).not.toMatch(/zebra/i);
  });
  fc.assert(property, { seed: 12, numRuns });
}

it('no comment reaches a page or its search terms, among any markdown and HTML', () => {
  expectNoComment(notesOf(pieces, parser), plainDialect, 500);
});

it.each(dialects)('nor among the forms of $tool, whether it is a comment with them or without them', (dialect) => {
  for (const judge of [parser, plainParser()])
    expectNoComment(notesOf([...pieces, ...forms], judge, dialect), dialect, 100);
});

it.each(dialects)('comments that fill a line are read alike with and without the shortcut, for $tool', (dialect) => {
  const around = fc.array(fc.constantFrom(...pieces, ...forms), { maxLength: 6 }).map((chosen) => chosen.join(''));
  const line = fc.constantFrom('<!-- more -->', '<!--a|b-->', '<!-- ]( -->', '<!---->', '<!--->', '<!-- ` -->');
  const notes = fc.array(fc.tuple(around, line, around), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  const property = fc.property(notes, (parts) => {
    const text = parts.flat().join('\n');
    const warnings = [];
    const careful = stripComments(text, (line, message) => warnings.push({ line, message }), dialect);
    expect(parseVisible(text, dialect)).toMatchObject({ visible: { text: careful.text }, warnings });
    outcomes.add(careful.text.includes('more') ? 'shown as code' : 'hidden');
  });
  fc.assert(property, { seed: 15, numRuns: 200 });
  expect(outcomes.size).toBe(2);
});

it('no comment reaches any file of the site', async () => {
  const notes = fc.sample(notesOf([...pieces, ...forms], parser), { seed: 13, numRuns: 40 });
  const site = await makeSite({
    ...Object.fromEntries(notes.map((text, index) => [`${index}.md`, text])),
    'embeds.md': notes.map((_, index) => `![[${index}]]`).join('\n\n'),
    'includes.md': '{{#include 0.md}}\n\n{{#include 1.md:2:}}',
    'front.md': '---\ntitle: A %% ZEBRA %%\ndescription: B <!-- ZEBRA -->\ntags: [c %%ZEBRA%%]\n---\nGIRAFFE',
  });
  expect(site.holding(/zebra/i)).toEqual([]);
  expect(site.holding(/giraffe/i)).toEqual(expect.arrayContaining(['front.html', 'front.html.br']));
});

it('nor through a snippet, wherever that is put', async () => {
  const notes = fc.sample(notesOf([...pieces, ...forms], parser, { ...plainDialect, tool: 'mkdocs' }), {
    seed: 14,
    numRuns: 30,
  });
  const uses = (name) => `\`\`\`\n--8<-- "${name}"\n\`\`\`\n\n!!! note\n    --8<-- "${name}:2"\n\nGIRAFFE`;
  const site = await makeSite({
    'mkdocs.yml': '',
    ...Object.fromEntries(
      notes.flatMap((text, index) => [
        [`${index}.md`, text],
        [`docs/${index}.md`, uses(`${index}.md`)],
      ]),
    ),
  });
  expect(site.holding(/zebra/i)).toEqual([]);
  expect(site.holding(/giraffe/i)).toContain('0.html');
});
