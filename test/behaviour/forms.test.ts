import { Attr, Coerce, Lazy, Model, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const read = (type, query: string, options?) =>
  mapper.fromForm(type, new URLSearchParams(query), options) as any;

function formOf(...entries: [string, string | Blob][]) {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
}

class Line {
  @Attr(String) sku!: string;
  @Attr(t.int) count!: number;
  @Attr(Boolean) gift!: boolean;
}

class Order {
  @Attr([Line]) lines!: Line[];
}

describe('names', () => {
  test.each([
    ['a=1&a=2', ['1', '2']],
    ['a[]=1', ['1']],
    ['a[1]=y&a[0]=x&a[]=z', ['x', 'y', 'z']],
    ['a[b]=1&a.c=2', { b: '1', c: '2' }],
    ['a[0][b]=1&a[1].b=2&a.2.b=3', [{ b: '1' }, { b: '2' }, { b: '3' }]],
    ['a[example.com]=1', { 'example.com': '1' }],
    ['a[17]=1&a[999999999999]=2', { 17: '1', 999999999999: '2' }],
    ['a=1&a[b]=2', { '': '1', b: '2' }],
  ])('with no type to go by, %s loses nothing', (query, value) => {
    expect(read(t.record(t.unknown), query)).toEqual({ a: value });
  });

  test.each(['a[b', 'a]', 'a[b]c', 'a..b', '.a', 'a.', 'a[[b]]'])('%s is one key', (name) => {
    expect(read(t.record(String), `${name}=1`)).toEqual({ [name]: '1' });
  });

  test('the type says whether numbers are indexes or keys', () => {
    expect(read(t.record([Number]), 'a[0]=1&a[1]=2')).toEqual({ a: [1, 2] });
    expect(read(t.record(t.map(Number)), 'a[0]=1&a[90210]=2').a).toEqual(
      new Map(Object.entries({ 0: 1, 90210: 2 })),
    );
    expect(read([Line], '[0][sku]=a&0.count=1')).toEqual([{ sku: 'a', count: 1, gift: false }]);
  });

  test('a field’s own name may hold dots and brackets', () => {
    class Hook {
      @Attr(String, { name: 'hub.mode' }) mode!: string;
      @Attr([t.int], { name: 'ids[]' }) ids!: number[];
    }
    expect(read(Hook, 'hub.mode=on&ids[]=1&ids[]=2', { unknownKeys: 'error' })).toEqual({
      mode: 'on',
      ids: [1, 2],
    });
  });

  test('gaps close, and an issue has the index that the form has', () => {
    const rows = 'lines[7][sku]=b&lines[2][sku]=a&lines[2][count]=1&lines[7][gift]=on';
    const { lines } = read(Order, `${rows}&lines[7][count]=2`);
    expect(lines).toEqual([
      { sku: 'a', count: 1, gift: false },
      { sku: 'b', count: 2, gift: true },
    ]);
    expect(lines[1]).toBeInstanceOf(Line);
    expect(errorOf(() => read(Order, `${rows}&lines[7][count]=x`)).message).toBe(
      '$.lines[7].count: expected an integer, got "x"',
    );
  });

  test('what could mean two things is an issue', () => {
    expect(issuesOf(() => read(Line, 'sku=a&sku=b&count=1'))).toEqual(['type at $.sku']);
    expect(issuesOf(() => read(Line, 'sku=a&sku[b]=c&count=1'))).toEqual(['type at $.sku']);
    expect(() => read(Order, 'lines[][sku]=a')).toThrow('$.lines: keys after [] do not say');
  });
});

describe('what a browser leaves out', () => {
  class Alerts {
    @Attr(Boolean) mail!: boolean;
  }
  class Settings {
    @Attr(Boolean) dark!: boolean;
    @Attr(Boolean, { optional: true }) beta?: boolean;
    @Attr(Boolean) sound: boolean = true;
    @Attr(t.set(String)) topics!: Set<string>;
    @Attr(t.record(Boolean)) flags!: Record<string, boolean>;
    @Obj(Alerts) alerts!: Alerts;
    @Obj(Alerts, { optional: true }) weekend?: Alerts;
  }

  test('a required box is unticked, and a required list is empty', () => {
    expect(read(Settings, '')).toEqual({
      dark: false,
      sound: true,
      topics: new Set(),
      flags: {},
      alerts: { mail: false },
    });
    expect(issuesOf(() => read(Line, ''))).toEqual(['missing at $.sku', 'missing at $.count']);
  });

  test.each([
    ['sound=0', false],
    ['sound=0&sound=on', true],
    ['sound=true&sound=false', true],
    ['sound=&sound=1', true],
  ])('a hidden input speaks for an unticked box: %s', (query, sound) => {
    expect(read(Settings, query).sound).toBe(sound);
  });

  test('a box with another value is an issue, and so is one that must be ticked', () => {
    class Terms {
      @Attr(t.literal(true)) agreed!: true;
    }
    expect(read(Terms, 'agreed=on')).toEqual({ agreed: true });
    expect(() => read(Terms, '')).toThrow('$.agreed: expected true, got false');
    expect(issuesOf(() => read(Settings, 'dark=blue&sound=0&sound=x'))).toEqual([
      'type at $.dark',
      'type at $.sound',
    ]);
  });

  test('boxes and tuples keep their places', () => {
    expect(read(t.record([Boolean]), 'a[0]=on&a[3]=on').a).toEqual([true, false, false, true]);
    const triple = t.record(t.tuple(Boolean, Number, Boolean));
    expect(read(triple, 'a[1]=5').a).toEqual([false, 5, false]);
    expect(issuesOf(() => read(triple, 'a[2]=on'))).toEqual(['type at $.a.1']);
  });

  test('a blank input is absent, unless it is text', () => {
    class Search {
      @Attr(String) text!: string;
      @Attr(t.int, { default: 1 }) page!: number;
      @Attr(Date, { nullable: true }) since!: Date | null;
      @Attr([t.int]) ids!: number[];
    }
    const blank = { text: '', page: 1, since: null };
    expect(read(Search, 'text=&page=&since=&ids=')).toEqual({ ...blank, ids: [] });
    expect(read(Search, 'text=&since=&ids[]=&ids[]=4')).toEqual({ ...blank, ids: [4] });
  });

  test('a class that holds itself is not made up without end', () => {
    class Link {
      @Attr(Boolean) open!: boolean;
      @Obj(() => Link) next!: unknown;
    }
    expect(issuesOf(() => read(Link, ''))).toEqual(['missing at $.next.next']);
  });

  test('a partial class has only what was sent', () => {
    expect(read(t.partial(Line), 'count=2')).toEqual({ count: 2 });
  });

  test('in a union, the boxes are those of the class that was sent', () => {
    class Card {
      @Attr(t.literal('card')) by!: 'card';
      @Attr(Boolean) save!: boolean;
    }
    class Bank {
      @Attr(t.literal('bank')) by!: 'bank';
      @Attr(Boolean) instant!: boolean;
    }
    for (const type of [
      t.union(Card, Bank),
      t.tagged('by', { card: Card, bank: Bank }),
      t.tagged('by', { card: Card }, { fallback: Bank }),
    ]) {
      const payment = read(type, 'by=bank', { unknownKeys: 'error' });
      expect([payment instanceof Bank, payment]).toEqual([true, { by: 'bank', instant: false }]);
    }
  });
});

describe('with other options', () => {
  class Account {
    @Attr(t.int) userId!: number;
    @Attr(Boolean, { aliases: ['news'] }) wantsMail!: boolean;
    @Attr(Boolean, { name: ['privacy', 'listed'] }) isListed!: boolean;
    @Attr(Boolean, { groups: ['admin'] }) isAdmin!: boolean;
    @Attr(Boolean, { input: false }) isVerified?: boolean;
  }
  const options = { naming: 'snake_case', unknownKeys: 'error' };
  const unticked = { userId: 1, wantsMail: false, isListed: false };

  test('naming, aliases, nested names and groups', () => {
    expect(read(Account, 'user_id=1&is_admin=on&is_verified=on', options)).toEqual(unticked);
    const asAdmin = { ...options, groups: ['admin'] };
    expect(read(Account, 'user_id=1&news=on&privacy[listed]=on', asAdmin)).toEqual({
      userId: 1,
      wantsMail: true,
      isListed: true,
      isAdmin: false,
    });
  });

  test('unknown keys', () => {
    const query = 'userId=1&privacy.x=1&utm[source]=a';
    expect(read(Account, query)).toEqual(unticked);
    expect(issuesOf(() => read(Account, query, { unknownKeys: 'error' }))).toEqual([
      'unknown_key at $.privacy.x',
      'unknown_key at $.utm',
    ]);
    expect(mapper.toJSON(read(Account, query, { unknownKeys: 'keep' }))).toMatchObject({
      privacy: { listed: false, x: '1' },
      utm: { source: 'a' },
    });
  });

  test('lazy fields coerce when they are read, and later writes do not coerce', () => {
    @Model({ checkWrites: true })
    class Cart {
      @Attr(t.int) size!: number;
      @Lazy @Attr([Line]) lines!: Line[];
    }
    const cart = read(Cart, 'size=1&lines[0][sku]=a&lines[0][count]=2');
    expect(cart.lines).toEqual([{ sku: 'a', count: 2, gift: false }]);
    expect(issuesOf(() => (cart.size = '2'))).toEqual(['type at $.size']);
    const bad = read(Cart, 'size=1&lines[0][sku]=a&lines[0][count]=x');
    expect(issuesOf(() => bad.lines)).toEqual(['type at $.lines.0.count']);
  });

  test('a coercion gets a lone value as it came', () => {
    class Post {
      @Coerce(String, (text) => text.split(',')) @Attr([String]) tags!: string[];
    }
    expect(read(Post, 'tags=a,b').tags).toEqual(['a', 'b']);
    expect(read(Post, '').tags).toEqual([]);
  });

  test('a form is no JSON for lossless to write back', () => {
    const line = read(Line, 'sku=a&count=01&gift=on', { lossless: true });
    expect(mapper.stringify(line)).toBe('{"sku":"a","count":1,"gift":true}');
  });
});

describe('files', () => {
  class Upload {
    @Attr(File) main!: File;
    @Attr(Blob, { optional: true }) preview?: Blob;
    @Attr([File]) extras!: File[];
  }
  const file = new File(['hello'], 'a.txt');
  const noFile = new File([], '');

  test('a file is the object itself, in and out', () => {
    const upload = mapper.fromForm(
      Upload,
      formOf(['main', file], ['preview', file], ['extras', file]),
    );
    expect([upload.main.name, upload.preview!.size, upload.extras.length]).toEqual(['a.txt', 5, 1]);
    const copy = mapper.fromJSON(Upload, { main: file, extras: [] });
    expect(copy.main).toBe(file);
    expect(mapper.toJSON(copy).main).toBe(file);
    expect(() => mapper.stringify(copy)).toThrow('$.main: JSON text cannot hold a file');
  });

  test('JSON Schema calls it binary', () => {
    expect(mapper.toJSONSchema(File, { target: 'openapi-3.0' })).toEqual({
      type: 'string',
      format: 'binary',
    });
    expect(mapper.toJSONSchema(Blob).contentMediaType).toBe('application/octet-stream');
  });

  test('an input with no file chosen is absent, but an empty file is a file', () => {
    const empty = new File([], 'empty.txt');
    const upload = mapper.fromForm(
      Upload,
      formOf(['main', empty], ['preview', noFile], ['extras', noFile]),
    );
    expect([upload.main.name, upload.preview, upload.extras]).toEqual(['empty.txt', undefined, []]);
    expect(issuesOf(() => mapper.fromForm(Upload, formOf(['main', noFile])))).toEqual([
      'missing at $.main',
    ]);
  });

  test.each([{}, 'a.txt', new Blob(['a']), { name: 'a.txt', size: 1 }])('%p is no File', (main) => {
    expect(() => mapper.fromJSON(Upload, { main, extras: [] })).toThrow('$.main: expected a File');
  });

  test('a class of the user’s may be named File', () => {
    class File {
      @Attr(t.int) size!: number;
    }
    expect(mapper.fromJSON(File, { size: 1 })).toBeInstanceOf(File);
  });
});

describe('bad input', () => {
  test('a huge index, many gaps and deep brackets are limits', () => {
    for (const index of ['10001', '4294967294', '9'.repeat(400)]) {
      expect(issuesOf(() => read(Order, `lines[${index}][sku]=a`))).toEqual(['limit at $.lines']);
    }
    expect(issuesOf(() => read([[Boolean]], '0[9000]=on&1[9000]=on'))).toEqual(['limit at $.1']);
    const deep = `a${'[a]'.repeat(100_000)}=1`;
    expect(() => read(Line, deep)).toThrow('nested more than 500 deep (maxDepth)');
    expect(() => read(Line, deep, { maxDepth: 1e6 })).toThrow('nested too deeply for the stack');
  });

  test('a form with many entries may have as many indexes', () => {
    const query = Array.from({ length: 12_000 }, (_, index) => `${index}=1`).join('&');
    expect(read([t.int], query)).toHaveLength(12_000);
  });

  test('__proto__ and constructor are plain data', () => {
    const data = read(t.unknown, '__proto__[x]=1&constructor[prototype][x]=1&a.__proto__.x=1');
    expect(JSON.stringify(data)).toBe(
      '{"__proto__":{"x":"1"},"constructor":{"prototype":{"x":"1"}},"a":{"__proto__":{"x":"1"}}}',
    );
    expect(read(Line, '__proto__[gift]=on&sku=a&count=1').gift).toBe(false);
    expect('x' in {}).toBe(false);
  });

  test('fromJSON and fromForm point to each other', async () => {
    for (const form of [new FormData(), new URLSearchParams()]) {
      expect(() => mapper.fromJSON(Line, form)).toThrow('use fromForm');
      const result = mapper.tryFromJSON(Line, form);
      expect(!result.ok && result.error.message).toContain('use fromForm');
      await expect(mapper.fromJSONAsync(Line, form)).rejects.toThrow('use fromForm');
    }
    expect(() => mapper.fromForm(Line, {} as any)).toThrow('use fromJSON with coerce');
    expect(() => mapper.fromForm(Line, 'a=1' as any)).toThrow('pass new URLSearchParams(text)');
  });
});
