// Breaks source into lines, much as Prettier would.

export const WIDTH = 100;

/** Source that may be broken at its lists. */
export type Code = string | List;

interface List {
  before: string;
  brackets: '()' | '[]' | '{}';
  items: Code[];
  after: string;
}

export const list = (brackets: List['brackets'], items: Code[]): Code => ({
  before: '',
  brackets,
  items,
  after: '',
});

export function between(before: string, code: Code, after = ''): Code {
  if (typeof code === 'string') return before + code + after;
  return { ...code, before: before + code.before, after: code.after + after };
}

export const call = (name: string, ...args: Code[]) => between(name, list('()', args));

export const indent = (text: string) => text.replace(/^(?=.)/gm, '  ');

function oneLine(code: Code): string {
  if (typeof code === 'string') return code;
  const { before, brackets, items, after } = code;
  const padding = brackets === '{}' ? ' ' : '';
  const inside = padding + items.map(oneLine).join(', ') + padding;
  return before + brackets[0] + inside + brackets[1] + after;
}

/** A call that ends with an array or an object, as a list of that one's items. */
function byLastArgument({ before, brackets, items, after }: List): List | undefined {
  const last = items.at(-1);
  if (brackets !== '()' || typeof last !== 'object' || last.brackets === '()') return undefined;
  const leading = [...items.slice(0, -1).map(oneLine), last.before].join(', ');
  return { ...last, before: `${before}(${leading}`, after: `${last.after})${after}` };
}

/** On one line if it fits and no item has a doc comment, and otherwise with each item on its own. */
export function layOut(code: Code, width = WIDTH): string {
  const line = oneLine(code);
  const afterComment = line.replace(/^\/\*\*.*?\*\/\n/s, '');
  const fits = afterComment.length <= width && !afterComment.includes('*/\n');
  if (typeof code === 'string' || fits || code.items.length === 0) return line;
  const inner = byLastArgument(code);
  const { before, brackets, items, after } = inner && inner.before.length < width ? inner : code;
  const lines = items.map((item) => indent(layOut(between('', item, ','), width - 2)));
  return [before + brackets[0], ...lines, brackets[1] + after].join('\n');
}

/** The members of a TypeScript union, on one line if they fit, and otherwise each on its own. */
export function layOutUnion(before: string, members: string[], after: string, width = WIDTH) {
  const line = `${before} ${members.join(' | ')}${after}`;
  if (members.length === 1 || (line.length <= width && !line.includes('\n'))) return line;
  const lines = members.map((member) => `  | ${member.replaceAll('\n', '\n    ')}`);
  return [before, ...lines].join('\n') + after;
}
