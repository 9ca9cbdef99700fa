import { Form } from '../../engine/form.js';
import { cached } from '../../support/cache.js';
import { makeFieldNode, namingFor, propertyNames } from '../source/fields.js';
import {
  type ClassNode,
  type Declaration,
  declarationsIn,
  type EnumNode,
  isBulky,
  nullableNode,
  scalarType,
  type TaggedNode,
  type TypeNode,
  UNKNOWN,
} from '../source/nodes.js';
import { SCALARS } from '../source/scalars.js';
import { ClassNames } from './class-names.js';
import { enumIn, tagsIn } from './enums.js';
import { shapeUsesIn } from './shape-uses.js';
import { formsIn, shapeHasFields, type Shape, type Slot } from './slot.js';
import { mergedShapeOf, shapesIn } from './unify.js';

/** What inference decided. The classes and their source are both made from this, so they agree. */
export interface InferredTypes {
  root: Declaration;
  classes: ClassNode[];
}

/** Where a type is used. */
interface Use {
  owner: string;
  key: string;
  /** The maps on the way from the key. */
  maps: Shape[];
}

function numbersIn({ kinds }: Slot): TypeNode[] {
  // A Number rounds a bigint, so the order matters.
  const scalars = kinds.has('bigint') ? [SCALARS.bigint] : [];
  if (kinds.has('float')) scalars.push(SCALARS.float);
  if (kinds.has('int') && scalars.length === 0) scalars.push(SCALARS.int);
  return scalars.map(scalarType);
}

class NodeBuilder {
  readonly classes = new Map<Shape, ClassNode>();
  private readonly aliases = new Map<string, Declaration>();

  /** The key by which each case of a tagged union is picked. */
  private readonly tags = new Map<Shape, string>();

  constructor(
    root: Slot,
    private readonly names: ClassNames,
  ) {
    for (const { shape, slot } of shapeUsesIn(root)) {
      if (slot.tag !== undefined) this.tags.set(shape, slot.tag);
    }
    for (const [shape, name] of names.ofShapes) {
      this.classes.set(shape, { kind: 'class', name, options: {}, fields: [] });
    }
    for (const [shape, classNode] of this.classes) this.fill(classNode, shape);
  }

  private fill(classNode: ClassNode, shape: Shape): void {
    const keys = [...shape.fields.keys()];
    const properties = propertyNames(keys);
    const naming = (classNode.options.naming = namingFor(keys, properties));
    classNode.fields = [...shape.fields].map(([name, { count, slot }], index) => {
      const tags = name === this.tags.get(shape) ? tagsIn(slot) : undefined;
      const type = tags ?? this.typeOf(slot, { owner: classNode.name, key: name, maps: [] });
      return makeFieldNode(
        properties[index]!,
        { name, type, isOptional: count < shape.count },
        naming,
      );
    });
  }

  typeOf(slot: Slot, use: Use): TypeNode {
    const { kinds, elements, textTypes } = slot;
    if (kinds.has('other') || formsIn(slot) === 0) return UNKNOWN;
    const members: TypeNode[] = [];
    // A bigint also reads digits in quotes, so text goes first.
    if (kinds.has('string')) {
      const listed = enumIn(slot, use.key);
      members.push(listed ? this.named(listed, use) : scalarType(textTypes[0] ?? SCALARS.string));
    }
    members.push(...numbersIn(slot));
    if (kinds.has('boolean')) members.push(scalarType(SCALARS.boolean));
    if (elements) members.push({ kind: 'array', of: this.typeOf(elements, use) });
    const all = members.concat(this.objectsIn(slot, use));
    const type: TypeNode = all.length > 1 ? { kind: 'union', members: all } : all[0]!;
    return kinds.has('null') ? nullableNode(type) : type;
  }

  private objectsIn(slot: Slot, use: Use): TypeNode[] {
    const { tag: key, groups } = slot;
    if (key === undefined) {
      return shapesIn(slot).map((shape) => this.classes.get(shape) ?? this.recordOf(shape, use));
    }
    const cases = groups.map(({ shape, tags }): TaggedNode['cases'][number] => [
      tags.get(key)!,
      this.classes.get(mergedShapeOf(shape))!,
    ]);
    return [this.named({ kind: 'tagged', key, cases }, use)];
  }

  private recordOf(shape: Shape, use: Use): TypeNode {
    // A map that holds itself with no class between has no name to be called by.
    const values = !use.maps.includes(shape) && shape.values;
    const of = values ? this.typeOf(values, { ...use, maps: [...use.maps, shape] }) : UNKNOWN;
    return { kind: 'record', of };
  }

  /** A long list gets a name, which all its uses share. */
  private named(type: EnumNode | TaggedNode, { owner, key }: Use): TypeNode {
    if (!isBulky(type) || !owner) return type;
    const list =
      type.kind === 'enum'
        ? type.values
        : type.cases.map(([tag, target]) => [type.key, tag, declarationsIn(target)[0]!.name]);
    const id = list.map((item) => JSON.stringify(item)).sort();
    return cached(this.aliases, id.join(), () => ({
      kind: 'alias',
      name: this.names.ofAlias(owner, key),
      type,
    }));
  }
}

export function inferredTypesOf(slot: Slot, name: string): InferredTypes {
  const [shape, other] = shapesIn(slot);
  const isOneClass =
    formsIn(slot) === Form.object && !slot.kinds.has('null') && !other && shapeHasFields(shape!);
  const names = new ClassNames(slot, name, isOneClass ? shape : undefined);
  const modeller = new NodeBuilder(slot, names);
  const type = modeller.typeOf(slot, { owner: '', key: '', maps: [] });
  return {
    root: type.kind === 'class' ? type : { kind: 'alias', name: names.ofRoot, type },
    classes: [...modeller.classes.values()],
  };
}
