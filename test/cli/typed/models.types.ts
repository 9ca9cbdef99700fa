// Written by `embody types`. To change a type, change its class and run that again.

import type { Infer } from 'embody';
import type * as modelsModule from './models.js';

export type AdjacentJson =
  | { type: 'circle'; data: CircleJson }
  | { type: 'none'; data?: NothingJson };

export type AdjacentInput =
  | { type: 'circle'; data: CircleInput }
  | { type: 'none'; data?: NothingInput };

export type CircleJson = {
  radius: number;
};

export type CircleInput = {
  radius: number;
};

export type CircleProps = {
  radius: number;
};

export type CirclePatch = {
  radius?: number;
};

export type DeepJson =
  | ({ meta: { op: 1 } } & CircleJson)
  | ({ meta?: { op?: unknown } } & SquareJson);

export type DeepInput =
  | ({ meta: { op: 1 } } & CircleInput)
  | ({ meta?: { op?: unknown } } & SquareInput);

export type DiscJson = CircleJson;

export type DiscInput = CircleInput;

export type DiscProps = CircleProps;

export type DiscPatch = CirclePatch;

/** Where mail goes. */
export type EmailJson = string;

/** Where mail goes. */
export type EmailInput = string;

/** Where mail goes. */
export type EmailProps = string | { address: string };

/** Where mail goes. */
export type EmailPatch = string;

export type FeetJson = {
  ft: number;
};

export type FeetInput = {
  ft: number;
};

export type FeetProps = {
  length: number;
};

export type FeetPatch = {
  ft?: number;
};

export type FolderJson = {
  parent?: {
    is: 'folder';
    parent?: FolderPartJson;
    [key: string]: unknown;
  };
  [key: string]: unknown;
};

export type FolderPartJson = {
  is: 'folder';
  parent?: FolderPartJson;
  [key: string]: unknown;
};

export type FolderInput = {
  parent?: {
    is: 'folder';
    parent?: FolderPartInput;
    [key: string]: unknown;
  };
  [key: string]: unknown;
};

export type FolderPartInput = {
  is: 'folder';
  parent?: FolderPartInput;
  [key: string]: unknown;
};

export type FolderProps = {
  parent?:
    | {
        is: 'folder';
        parent?: FolderPartProps | FolderInstance | undefined;
        [key: string]: unknown;
      }
    | FolderInstance
    | undefined;
  [key: string]: unknown;
};

export type FolderPartProps = {
  is: 'folder';
  parent?: FolderPartProps | FolderInstance | undefined;
  [key: string]: unknown;
};

export type FolderPatch = {
  parent?:
    | {
        is?: 'folder';
        parent?: FolderPartPatch | NotALiteral | null;
        [key: string]: unknown;
      }
    | NotALiteral
    | null;
  [key: string]: unknown;
};

export type FolderPartPatch = {
  is?: 'folder';
  parent?: FolderPartPatch | NotALiteral | null;
  [key: string]: unknown;
};

export type KeyedJson = { circle: CircleJson } | { square: SquareJson };

export type KeyedInput = { circle: CircleInput } | { square: SquareInput };

export type KeyedProps = { circle: CircleProps } | { square: SquareProps };

export type KeyedPatch = { circle?: CirclePatch | null } | { square?: SquarePatch | null };

export type LayerJson = {
  meta: { title: string };
  urls?: [null?, (string | null)?];
  home_city?: string;
  home_zip_code?: string;
  mask?: KeyedJson;
  holes: ShapeJson[];
} & ShapeJson & ({ home_city?: never; home_zip_code?: never } | { home_city: string });

export type LayerInput = {
  meta: { title: string };
  urls?: [null?, (string | null)?];
  home_city?: string;
  home_zip_code?: string;
  mask?: KeyedInput;
  holes?: ShapeInput[];
} & ShapeInput & ({ home_city?: never; home_zip_code?: never } | { home_city: string });

export type LayerProps = {
  title: string;
  blog?: string | undefined;
  shape: ShapeProps | ShapeValue;
  home?: AddressProps | PropertyOf<LayerInstance, 'home'> | undefined;
  mask?: KeyedProps | KeyedValue | undefined;
  holes?: readonly (ShapeProps | ShapeValue)[] | undefined;
};

export type LayerPatch = {
  meta?: { title?: string };
  urls?: readonly [null?, (string | null)?] | null;
  home_city?: string | null;
  home_zip_code?: string | null;
  mask?: KeyedPatch | NotALiteral | null;
  holes?: readonly (ShapeInput | ShapeValue)[] | null;
} & ShapePatch;

export type MemoJson = {
  memo?: string;
};

export type MemoInput = {
  memo: string | null;
};

export type MemoProps = {
  memo: string | null;
};

export type MemoPatch = {
  memo?: string | null;
};

export type MetersJson = {
  m: number;
};

export type MetersInput = {
  m: number;
};

export type MetersProps = {
  length: number;
};

export type MetersPatch = {
  m?: number;
};

export type MoneyJson = {
  cents: number;
  currency: string;
};

export type MoneyInput = {
  cents: number;
  currency: string;
};

export type MoneyProps = {
  cents: number;
  currency: string;
};

export type MoneyPatch = {
  cents?: number;
  currency?: string;
};

export type NewUserJson = {
  /** Ends no comment: *\/ \@ts-ignore */
  login: string;
  email?: string;
  role: RoleJson;
  /** @deprecated */
  last_seen: string | null;
  joined: number;
};

export type NewUserInput = {
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string;
  /** Ends no comment: *\/ \@ts-ignore */
  user?: string;
  password?: string;
  email?: string;
  /** @default 'member' */
  role?: RoleInput;
  /** @deprecated */
  last_seen?: string | null;
} & ({ login: string } | { user: string });

export type NewUserProps = {
  /** Ends no comment: *\/ \@ts-ignore */
  login: string;
  password?: string | undefined;
  email?: string | undefined;
  /** @default 'member' */
  role?: RoleInput | undefined;
  /** @deprecated */
  lastSeen?: string | Date | null | undefined;
  joined?: number | Date | undefined;
};

export type NewUserPatch = {
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string | null;
  /** Ends no comment: *\/ \@ts-ignore */
  user?: string | null;
  password?: string | null;
  email?: string;
  /** @default 'member' */
  role?: RoleInput | null;
  /** @deprecated */
  last_seen?: string | Date | null;
};

export type OrderJson = {
  buyer: EmailJson;
  total: MoneyJson;
  state: string;
  fees?: { low?: number; high?: number };
  outline?: OutlineJson;
};

export type OrderInput = {
  buyer: EmailInput;
  total: MoneyInput;
  state: string;
  fees?: { low?: number; high?: number };
  outline?: OutlineInput;
};

export type OrderProps = {
  buyer: EmailProps | EmailInstance;
  total: MoneyProps | MoneyInstance;
  state?: string | undefined;
  fees?:
    | { low?: number | undefined; high?: number | undefined }
    | ReadonlyMap<unknown, number>
    | undefined;
  outline?: OutlineProps | OutlineInstance | undefined;
};

export type OrderPatch = {
  buyer?: EmailPatch | NotALiteral;
  total?: MoneyPatch | NotALiteral;
  state?: string;
  fees?: { low?: number | null; high?: number | null } | ReadonlyMap<unknown, number> | null;
  outline?: OutlinePatch | NotALiteral | null;
};

export type OutlineJson = OutlineJson[];

export type OutlineInput = OutlineInput[];

export type OutlineProps =
  | readonly (OutlineProps | OutlineInstance)[]
  | { children: readonly (OutlineProps | OutlineInstance)[] };

export type OutlinePatch = readonly (OutlineInput | OutlineInstance)[];

export type PointJson = {
  x: number;
  y: number;
};

export type PointInput = {
  x: number;
  /** @default 0 */
  y?: number;
};

export type PointProps = {
  x: number;
  /** @default 0 */
  y?: number | undefined;
};

export type PointPatch = {
  x?: number;
  /** @default 0 */
  y?: number | null;
};

export type RoleJson = 'admin' | 'member';

export type RoleInput = 'admin' | 'member';

export type SearchJson = {
  text: string;
  order?: 'new' | 'top' | null;
  per_page?: string | null;
  page: unknown;
};

export type SearchInput = {
  text: string;
  order?: 'new' | 'top' | null;
  per_page?: string | null;
  page: string;
};

export type SearchProps = {
  text: string;
  order?: 'new' | 'top' | null | undefined;
  perPage?: string | null | undefined;
  page: string;
  token?: unknown;
};

export type SearchPatch = {
  text?: string;
  order?: 'new' | 'top' | null;
  per_page?: string | null;
  page?: string;
};

export type ShapeJson =
  | ({ kind: 'circle' } & CircleJson)
  | ({ kind: 'square' } & SquareJson)
  | { kind: 'nothing' };

export type ShapeInput =
  | ({ kind: 'circle' } & CircleInput)
  | ({ kind: 'square' } & SquareInput)
  | { kind: 'nothing' };

export type ShapeProps =
  | ({ kind: 'circle' } & CircleProps)
  | ({ kind: 'square' } & SquareProps)
  | { kind: 'nothing' };

export type ShapePatch =
  | ({ kind?: 'circle' } & CirclePatch)
  | ({ kind?: 'square' } & SquarePatch)
  | { kind?: 'nothing' };

export type SquareJson = {
  side: number;
};

export type SquareInput = {
  side: number;
};

export type SquareProps = {
  side: number;
};

export type SquarePatch = {
  side?: number;
};

export type StencilJson = {
  cuts: { circle: CircleJson }[];
};

export type StencilInput = {
  cuts?: { circle: CircleInput }[];
  holes?: { circle: CircleInput }[];
} & ({ cuts: unknown } | { holes: unknown });

export type StencilProps = {
  cuts: readonly ({ circle: CircleProps } | CircleInstance)[];
};

export type StencilPatch = {
  cuts?: readonly ({ circle?: CircleInput } | CircleInstance)[] | null;
  holes?: readonly ({ circle?: CircleInput } | CircleInstance)[] | null;
};

export type StockJson = {
  shop: string;
  [key: string]: number | string;
};

export type StockInput = {
  shop: string;
  [key: string]: number | string;
};

export type StockProps = {
  shop: string;
  counts?: { [key: string]: number } | undefined;
};

export type StockPatch = {
  shop?: string;
  [key: string]: number | string | undefined | null;
};

export type TeamJson = {
  members: UserJson[];
  lead?: string;
  badges?: { [key: string]: CircleJson };
};

export type TeamInput = {
  members: UserInput[];
  lead?: string;
  badges?: { [key: string]: CircleInput };
};

export type TeamProps = {
  members: readonly (UserProps | UserInstance)[];
  lead?: string | UserInstance | undefined;
  badges?:
    | { [key: string]: CircleProps | CircleInstance }
    | ReadonlyMap<string, CircleProps | CircleInstance>
    | undefined;
};

export type TeamPatch = {
  members?: readonly (UserInput | UserInstance)[];
  lead?: string | UserInstance | null;
  badges?:
    | { [key: string]: CirclePatch | NotALiteral | null }
    | ReadonlyMap<string, CircleInput | CircleInstance>
    | null;
};

export type TreeJson = string | TreeJson[];

export type TreeInput = string | TreeInput[];

/** Someone who can sign in. */
export type UserJson = {
  id?: number;
  /** Ends no comment: *\/ \@ts-ignore */
  login: string;
  email?: string;
  role: RoleJson;
  /** @deprecated */
  last_seen: string | null;
  joined: number;
  address?: AddressJson;
  slug: string;
  initial: string;
};

/** Someone who can sign in. */
export type UserInput = {
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string;
  /** Ends no comment: *\/ \@ts-ignore */
  user?: string;
  password?: string;
  email?: string;
  /** @default 'member' */
  role?: RoleInput;
  /** @deprecated */
  last_seen?: string | null;
  address?: AddressInput;
  slug?: string;
} & ({ login: string } | { user: string });

/** Someone who can sign in. */
export type UserProps = {
  id?: number | undefined;
  /** Ends no comment: *\/ \@ts-ignore */
  login: string;
  password?: string | undefined;
  email?: string | undefined;
  /** @default 'member' */
  role?: RoleInput | undefined;
  /** @deprecated */
  lastSeen?: string | Date | null | undefined;
  joined?: number | Date | undefined;
  address?: AddressProps | PropertyOf<UserInstance, 'address'> | undefined;
  slug?: string | undefined;
  visits?: PropertyOf<UserInstance, 'visits'> | undefined;
};

/** Someone who can sign in. */
export type UserPatch = {
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string | null;
  /** Ends no comment: *\/ \@ts-ignore */
  user?: string | null;
  password?: string | null;
  email?: string;
  /** @default 'member' */
  role?: RoleInput | null;
  /** @deprecated */
  last_seen?: string | Date | null;
  address?: AddressPatch | NotALiteral | null;
  slug?: string | null;
};

export type UserUpdateJson = {
  id?: number;
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string;
  email?: string;
  role?: RoleJson;
  /** @deprecated */
  last_seen?: string | null;
  joined?: number;
  address?: AddressJson;
  slug?: string;
  initial?: string;
};

export type UserUpdateInput = {
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string;
  /** Ends no comment: *\/ \@ts-ignore */
  user?: string;
  password?: string;
  email?: string;
  role?: RoleInput;
  /** @deprecated */
  last_seen?: string | null;
  address?: AddressInput;
  slug?: string;
};

export type UserUpdateProps = {
  id?: number | undefined;
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string | undefined;
  password?: string | undefined;
  email?: string | undefined;
  role?: RoleInput | undefined;
  /** @deprecated */
  lastSeen?: string | Date | null | undefined;
  joined?: number | Date | undefined;
  address?: AddressProps | PropertyOf<UserUpdateInstance, 'address'> | undefined;
  slug?: string | undefined;
  visits?: PropertyOf<UserUpdateInstance, 'visits'> | undefined;
};

export type UserUpdatePatch = {
  /** Ends no comment: *\/ \@ts-ignore */
  login?: string | null;
  /** Ends no comment: *\/ \@ts-ignore */
  user?: string | null;
  password?: string | null;
  email?: string | null;
  role?: RoleInput | null;
  /** @deprecated */
  last_seen?: string | Date | null;
  address?: AddressPatch | NotALiteral | null;
  slug?: string | null;
};

export type ValuesJson = {
  big: string;
  bare: number | bigint;
  price: string;
  pattern: string;
  links: string[];
  blobs: { [key: number]: string };
  since: { admin?: string; member?: string };
  pair: [number, boolean];
  state: 'paid' | 'other';
  tags: string[];
  some: PartialCircleJson;
  'it\'s\n'?: unknown;
};

export type ValuesInput = {
  big: string | number;
  bare: number | bigint | string;
  price: string | number;
  pattern: string;
  links: string[];
  blobs: { [key: number]: string };
  since: { admin?: string; member?: string };
  pair: [number, boolean];
  state: 'paid' | 'other' | (string & {});
  tags: string[];
  some: PartialCircleInput;
  'it\'s\n'?: unknown;
};

export type ValuesProps = {
  big: string | number | bigint;
  bare: number | bigint | string;
  price: string | number | PropertyOf<ValuesInstance, 'price'>;
  pattern: string | PropertyOf<ValuesInstance, 'pattern'>;
  links: readonly (string | URL)[] | ReadonlySet<string | URL>;
  blobs: { [key: number]: string | Uint8Array } | ReadonlyMap<unknown, string | Uint8Array>;
  since: { admin?: string | undefined; member?: string | undefined };
  pair: readonly [number, boolean];
  state: 'paid' | 'other' | (string & {});
  tags: readonly string[] | string;
  some: PartialCircleProps;
  odd?: unknown;
};

export type ValuesPatch = {
  big?: string | number | bigint;
  bare?: number | bigint | string;
  price?: string | number | PropertyOf<ValuesInstance, 'price'>;
  pattern?: string | PropertyOf<ValuesInstance, 'pattern'>;
  links?: readonly (string | URL)[] | ReadonlySet<string | URL>;
  blobs?: { [key: number]: string | Uint8Array | null } | ReadonlyMap<unknown, string | Uint8Array>;
  since?: { admin?: string | null; member?: string | null };
  pair?: readonly [number, boolean];
  state?: 'paid' | 'other' | (string & {});
  tags?: readonly string[] | string;
  some?: PartialCirclePatch;
  'it\'s\n'?: unknown;
};

export type NothingJson = Record<string, never>;

export type NothingInput = Record<string, never>;

export type NothingProps = Record<string, never>;

export type NothingPatch = Record<string, never>;

export type AddressJson = {
  city: string;
  zip_code?: string;
};

export type AddressInput = {
  city: string;
  zip_code?: string;
};

export type AddressProps = {
  city: string;
  zipCode?: string | undefined;
};

export type AddressPatch = {
  city?: string;
  zip_code?: string | null;
};

export type RankJson = 'low' | 'high';

export type RankInput = 'low' | 'high';

export type RankProps = 'low' | 'high' | { level: 'low' | 'high' };

export type RankPatch = 'low' | 'high';

export type PartialCircleJson = {
  radius?: number;
};

export type PartialCircleInput = {
  radius?: number;
};

export type PartialCircleProps = {
  radius?: number | undefined;
};

export type PartialCirclePatch = {
  radius?: number | null;
};

type CircleInstance = Infer<typeof modelsModule.Circle>;
type DiscInstance = Infer<typeof modelsModule.Disc>;
type EmailInstance = Infer<typeof modelsModule.Email>;
type FeetInstance = Infer<typeof modelsModule.Feet>;
type FolderInstance = Infer<typeof modelsModule.Folder>;
type KeyedValue = Infer<typeof modelsModule.Keyed>;
type LayerInstance = Infer<typeof modelsModule.Layer>;
type MemoInstance = Infer<typeof modelsModule.Memo>;
type MetersInstance = Infer<typeof modelsModule.Meters>;
type MoneyInstance = Infer<typeof modelsModule.Money>;
type NewUserInstance = Infer<typeof modelsModule.NewUser>;
type OrderInstance = Infer<typeof modelsModule.Order>;
type OutlineInstance = Infer<typeof modelsModule.Outline>;
type PointInstance = Infer<typeof modelsModule.Point>;
type SearchInstance = Infer<typeof modelsModule.Search>;
type ShapeValue = Infer<typeof modelsModule.Shape>;
type SquareInstance = Infer<typeof modelsModule.Square>;
type StencilInstance = Infer<typeof modelsModule.Stencil>;
type StockInstance = Infer<typeof modelsModule.Stock>;
type TeamInstance = Infer<typeof modelsModule.Team>;
type UserInstance = Infer<typeof modelsModule.User>;
type UserUpdateInstance = Infer<typeof modelsModule.UserUpdate>;
type ValuesInstance = Infer<typeof modelsModule.Values>;

/** Any instance fits this, but no object literal and no array. So those must fit as a patch. */
type NotALiteral = object & { valueOf(): unknown; [Symbol.unscopables]?: never };

/** The type of a property, or unknown for one that is not public. */
type PropertyOf<Owner, Key> = Key extends keyof Owner ? Owner[Key] : unknown;

declare module 'embody' {
  interface ExactTypes {
    'embody/test/cli/typed/models.ts#Circle': {
      instance: CircleInstance;
      naming: undefined;
      json: CircleJson;
      props: CircleProps;
      patch: CirclePatch;
    };
    'embody/test/cli/typed/models.ts#Disc': {
      instance: DiscInstance;
      naming: undefined;
      json: DiscJson;
      props: DiscProps;
      patch: DiscPatch;
    };
    'embody/test/cli/typed/models.ts#Email': {
      instance: EmailInstance;
      naming: undefined;
      json: EmailJson;
      props: EmailProps;
      patch: EmailPatch;
    };
    'embody/test/cli/typed/models.ts#Feet': {
      instance: FeetInstance;
      naming: undefined;
      json: FeetJson;
      props: FeetProps;
      patch: FeetPatch;
    };
    'embody/test/cli/typed/models.ts#Folder': {
      instance: FolderInstance;
      naming: undefined;
      json: FolderJson;
      props: FolderProps;
      patch: FolderPatch;
    };
    'embody/test/cli/typed/models.ts#Layer': {
      instance: LayerInstance;
      naming: undefined;
      json: LayerJson;
      props: LayerProps;
      patch: LayerPatch;
    };
    'embody/test/cli/typed/models.ts#Memo': {
      instance: MemoInstance;
      naming: undefined;
      json: MemoJson;
      props: MemoProps;
      patch: MemoPatch;
    };
    'embody/test/cli/typed/models.ts#Meters': {
      instance: MetersInstance;
      naming: undefined;
      json: MetersJson;
      props: MetersProps;
      patch: MetersPatch;
    };
    'embody/test/cli/typed/models.ts#Money': {
      instance: MoneyInstance;
      naming: undefined;
      json: MoneyJson;
      props: MoneyProps;
      patch: MoneyPatch;
    };
    'embody/test/cli/typed/models.ts#NewUser': {
      instance: NewUserInstance;
      naming: undefined;
      json: NewUserJson;
      props: NewUserProps;
      patch: NewUserPatch;
    };
    'embody/test/cli/typed/models.ts#Order': {
      instance: OrderInstance;
      naming: undefined;
      json: OrderJson;
      props: OrderProps;
      patch: OrderPatch;
    };
    'embody/test/cli/typed/models.ts#Outline': {
      instance: OutlineInstance;
      naming: undefined;
      json: OutlineJson;
      props: OutlineProps;
      patch: OutlinePatch;
    };
    'embody/test/cli/typed/models.ts#Point': {
      instance: PointInstance;
      naming: undefined;
      json: PointJson;
      props: PointProps;
      patch: PointPatch;
    };
    'embody/test/cli/typed/models.ts#Search': {
      instance: SearchInstance;
      naming: undefined;
      json: SearchJson;
      props: SearchProps;
      patch: SearchPatch;
    };
    'embody/test/cli/typed/models.ts#Square': {
      instance: SquareInstance;
      naming: undefined;
      json: SquareJson;
      props: SquareProps;
      patch: SquarePatch;
    };
    'embody/test/cli/typed/models.ts#Stencil': {
      instance: StencilInstance;
      naming: undefined;
      json: StencilJson;
      props: StencilProps;
      patch: StencilPatch;
    };
    'embody/test/cli/typed/models.ts#Stock': {
      instance: StockInstance;
      naming: undefined;
      json: StockJson;
      props: StockProps;
      patch: StockPatch;
    };
    'embody/test/cli/typed/models.ts#Team': {
      instance: TeamInstance;
      naming: undefined;
      json: TeamJson;
      props: TeamProps;
      patch: TeamPatch;
    };
    'embody/test/cli/typed/models.ts#User': {
      instance: UserInstance;
      naming: undefined;
      json: UserJson;
      props: UserProps;
      patch: UserPatch;
    };
    'embody/test/cli/typed/models.ts#UserUpdate': {
      instance: UserUpdateInstance;
      naming: undefined;
      json: UserUpdateJson;
      props: UserUpdateProps;
      patch: UserUpdatePatch;
    };
    'embody/test/cli/typed/models.ts#Values': {
      instance: ValuesInstance;
      naming: undefined;
      json: ValuesJson;
      props: ValuesProps;
      patch: ValuesPatch;
    };
  }
}
