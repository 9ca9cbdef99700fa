import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const model = (lazy, coerce) => `
  import { Attr, Coerce, fromJSON, Lazy, Obj, toJSON } from 'embody/mini';
  import * as t from 'embody/mini/t';
  class Child {
    @Attr(String) name!: string;
  }
  class Row {
    @Attr(String) title!: string;
    ${lazy} @Attr(Date) at!: Date;
    ${coerce} @Attr([t.int]) ids!: number[];
    @Attr(t.enum(['new', 'done'])) state!: string;
    @Obj(Child) child!: Child;
  }
  const json = { title: 'a', at: '2022-08-20', ids: [1], state: 'new', child: { name: 'b' } };
  console.log(JSON.stringify(toJSON(fromJSON(Row, json))));`;

export const MINI_MODELS = {
  'A small model under `embody/mini`': model('', ''),
  'The same with `@Lazy` and `@Coerce`': model('@Lazy', '@Coerce'),
};

/** A TypeScript program, bundled and minified by esbuild. */
export function bundle(contents, { legacy = true, resolveDir = process.cwd() } = {}) {
  const { outputFiles } = buildSync({
    stdin: { contents, loader: 'ts', resolveDir },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: legacy } },
    target: 'es2022',
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

export const gzippedBytes = (code) => gzipSync(code, { level: 9 }).length;

export const bundleBytes = (contents, options) => gzippedBytes(bundle(contents, options));
