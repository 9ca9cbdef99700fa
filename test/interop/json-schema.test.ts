import Ajv from 'ajv';
import formats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsEmail,
  IsEnum,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsPositive,
  IsString,
  IsUUID,
  Length,
  Matches,
  Max,
  Min,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { Attr, Coerce, defineClass, Model, Obj, t } from 'embody';
import { GeoJSON } from '../../examples/models/geojson';
import { mapper } from '../support/mapper';

const validatorOf = (type, target: any = 'draft-2020-12') => {
  const ajv = new (target === 'draft-2020-12' ? Ajv2020 : Ajv)({
    strictTypes: false,
    strictRequired: false,
  });
  return formats(ajv).compile(mapper.toJSONSchema(type, { target }));
};

@Model({ naming: 'snake_case' })
class Folder {
  @Attr(t.int, { input: false }) folderId!: number;
  @Attr(String, { output: false }) password!: string;
  @Attr(String, { default: 'new' }) name!: string;
  @Coerce(Number, (n) => new Date(n)) @Attr(Date, { nullable: true }) seenAt!: Date | null;
  @Obj([() => Folder]) children: Folder[] = [];
}

test('input and output differ by what is hidden, defaulted and coerced', () => {
  const date = { anyOf: [{ type: 'string', format: 'date-time' }, { type: 'null' }] };
  const children = { type: 'array', items: { $ref: '#' } };
  expect(mapper.toJSONSchema(Folder)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {
      password: { type: 'string' },
      name: { type: 'string', default: 'new' },
      seen_at: { anyOf: [date, { type: 'number' }] },
      children,
    },
    required: ['password', 'seen_at'],
  });
  expect(mapper.schema(Folder)['~standard'].jsonSchema.output({ target: 'draft-07' })).toEqual({
    $schema: 'http://json-schema.org/draft-07/schema#',
    type: 'object',
    properties: {
      folder_id: expect.objectContaining({ type: 'integer' }),
      name: { type: 'string' },
      seen_at: date,
      children,
    },
    required: ['name', 'seen_at', 'children'],
  });
});

test.each(['draft-2020-12', 'draft-07', 'openapi-3.0'])(
  'Ajv compiles tagged and recursive types for %s',
  (target) => {
    const validate = validatorOf(GeoJSON, target);
    const within = (geometry) => ({
      type: 'Feature',
      properties: null,
      geometry: { type: 'GeometryCollection', geometries: [geometry] },
    });
    expect(validate(within({ type: 'Point', coordinates: [1, 2] }))).toBe(true);
    expect(validate(within({ type: 'Point', coordinates: [[1, 2]] }))).toBe(false);
    expect(validate(within({ type: 'Blob', coordinates: [1, 2] }))).toBe(false);
  },
);

test('two classes of one name get a definition each', () => {
  const type = t.tuple(defineClass('Row', { a: String }), defineClass('Row', { b: String }));
  expect(Object.keys(mapper.toJSONSchema(type).$defs as object)).toEqual(['Row', 'Row2']);
});

describe('definitions in a table of the caller’s', () => {
  const at = '#/components/schemas';
  const ref = (name) => ({ $ref: `${at}/${name}` });

  test('every reference resolves within the document', () => {
    const into = {};
    const options = { target: 'openapi-3.0', definitions: { at, into } } as const;
    expect(mapper.toJSONSchema(Folder, options)).toEqual(ref('Folder'));
    const schema = mapper.toJSONSchema([Folder], options);
    expect(schema).toEqual({ type: 'array', items: ref('Folder') });
    expect(Object.keys(into)).toEqual(['Folder']);

    const validate = formats(new Ajv({ strict: false })).compile({
      ...schema,
      components: { schemas: into },
    });
    const folder = (password, children) => ({ password, seen_at: null, children });
    expect(validate([folder('a', [folder('b', [])])])).toBe(true);
    expect(validate([folder('a', [folder(1, [])])])).toBe(false);
  });

  test('equal definitions are shared, and unlike ones get names of their own', () => {
    const Label = defineClass('Label', { text: String });
    const Drive = defineClass('Drive', { label: Label, root: Folder });
    const into: any = {};
    const write = (io) => mapper.toJSONSchema(Drive, { io, definitions: { at, into } });
    expect(['input', 'output', 'output', 'input'].map(write)).toEqual(
      ['Drive', 'DriveOutput', 'DriveOutput', 'Drive'].map(ref),
    );
    expect(Object.keys(into)).toEqual(['Drive', 'Label', 'Folder', 'DriveOutput', 'FolderOutput']);
    expect(into.DriveOutput.properties).toEqual({ label: ref('Label'), root: ref('FolderOutput') });
    expect(into.FolderOutput.properties.children.items).toEqual(ref('FolderOutput'));
  });

  test('the table loses nothing, and a call that fails leaves it as it was', () => {
    const into = { Folder: { type: 'string' } };
    const definitions = { at, into };
    const Broken = defineClass('Broken', { list: Array });
    expect(() => mapper.toJSONSchema(t.tuple(Folder, Broken), { definitions })).toThrow('Broken');
    expect(into).toEqual({ Folder: { type: 'string' } });
    expect(mapper.toJSONSchema(Folder, { definitions })).toEqual(ref('FolderInput'));
    expect(into.Folder).toEqual({ type: 'string' });
    expect(() => mapper.toJSONSchema(Folder, { definitions: at as any })).toThrow('into: anObject');
  });
});

test('class-validator’s rules appear as keywords', () => {
  class Part {
    @IsUUID() id!: string;
  }
  class Dto {
    @IsNotEmpty() @IsString() name!: string;
    @Length(2, 5) @Matches(/^[a-z]+$/) code!: string;
    @IsOptional() @IsEmail() email?: string;
    @IsInt() @Min(1) @Max(9) rank = 1;
    @IsEnum({ A: 'a', B: 'b' }) grade!: string;
    @ArrayMaxSize(2) @IsPositive({ each: true }) sizes!: number[];
    @ValidateNested({ each: true }) @Type(() => Part) parts?: Part[];
    @ValidateIf((dto) => dto.rank > 1) @IsEmail() backup?: string;
    @Attr(t.int, { rules: [Min(0)] }) count!: number;
  }
  const schema = mapper.toJSONSchema(Dto);
  expect(schema).toMatchObject({
    properties: {
      name: { type: 'string', minLength: 1 },
      code: { type: 'string', minLength: 2, maxLength: 5, pattern: '^[a-z]+$' },
      email: { anyOf: [{ type: 'string', format: 'email' }, { type: 'null' }] },
      rank: { type: 'integer', minimum: 1, maximum: 9 },
      grade: { enum: ['a', 'b'] },
      sizes: { type: 'array', maxItems: 2, items: { type: 'number', exclusiveMinimum: 0 } },
      parts: { type: 'array', items: { $ref: '#/$defs/Part' } },
      count: { type: 'integer', minimum: 0 },
    },
    required: ['count', 'name', 'code', 'grade', 'sizes'],
    $defs: { Part: { properties: { id: { format: 'uuid' } } } },
  });
  expect(
    validatorOf(Dto)({ name: 'a', code: 'ab', grade: 'a', sizes: [], count: 0, backup: 'x' }),
  ).toBe(true);
});

test('the Standard Schema answers at once, and takes values only', () => {
  const { validate, vendor, version } = mapper.schema([Date])['~standard'];
  expect([vendor, version, validate(['1970-01-01'])]).toEqual([
    'embody',
    1,
    { value: [new Date(0)] },
  ]);
  expect(validate('[]')).toEqual({
    issues: [{ path: [], code: 'type', message: expect.stringContaining('expected an array') }],
  });
});
