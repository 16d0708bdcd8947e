import type { MarkdownIt, StateBlock } from 'markdown-it';
import { lineOf, noteOf } from '../note/env.js';
import { lineText } from '../note/lines.js';
import { isAllowed, optionalEnd, voidElements } from './html-elements.js';

/**
 * CommonMark takes any line that starts with a tag as the start of an HTML block, inside which markdown is off. That
 * would mangle a paragraph that starts with `<method>`, and swallow the rest of a note after a mention of `<script>`.
 */
export function htmlBlocks(md: MarkdownIt): void {
  const { fn: commonMarkRule, alt } = md.block.ruler.__rules__.find(({ name }) => name === 'html_block')!;
  const rule: typeof commonMarkRule = (state, line, ...rest) =>
    startsHtml(state, line) && commonMarkRule(state, line, ...rest);
  md.block.ruler.at('html_block', rule, { alt });

  md.core.ruler.after('block', 'drop_scripts', ({ tokens, env }) => {
    for (const token of tokens.filter(({ type }) => type === 'html_block')) {
      noteOf(env).htmlBlockLines.add(token.map![0]);
      token.content = token.content.replace(/^\s*<(script|style)\b[^]*?<\/\1\s*>/i, (element, name: string) => {
        const advice = /style/i.test(name) ? 'name a stylesheet in wirenotes.json instead' : 'notes never run scripts';
        noteOf(env).warn(lineOf(token), `<${name}> is left out: ${advice}`);
        return element.replace(/[^\n]/g, '');
      });
    }
  });
}

const lastEndings = new WeakMap<StateBlock, Map<string, number>>();

function hasEndingAfter(state: StateBlock, name: string, position: number): boolean {
  let endings = lastEndings.get(state);
  if (!endings) {
    const matches = state.src.matchAll(/-->|<\/([a-z][\w-]*)/gi);
    endings = new Map(Array.from(matches, (match) => [match[1]?.toLowerCase() ?? '!--', match.index]));
    lastEndings.set(state, endings);
  }
  return (endings.get(name) ?? -1) > position;
}

function startsHtml(state: StateBlock, line: number): boolean {
  const position = state.bMarks[line]! + state.tShift[line]!;
  if (state.src[position] !== '<') return false;
  const text = lineText(state, line);
  const [tag, slash, typedName] = /^<(\/?)(!--|[a-z][\w-]*)[^>]*/i.exec(text) ?? [];
  const name = typedName?.toLowerCase();
  if (!name) return false;
  // A sentence about the tag.
  if (/^<(script|style)> +\w+ \w/i.test(text) && !text.includes('</')) return false;
  if (['!--', 'script', 'style'].includes(name)) return !slash && hasEndingAfter(state, name, position);
  if (!isAllowed(name)) return false;
  if (slash || voidElements.has(name) || optionalEnd.has(name)) return true;
  return hasEndingAfter(state, name, position) || (name !== 'pre' && tag!.includes('='));
}
