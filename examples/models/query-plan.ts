// The output of MySQL's EXPLAIN FORMAT=JSON.
import { Attr, Coerce, Model, Obj, type Ref, t } from 'embody';

// MySQL sends numbers as strings, and some drivers send an empty list as null.
@Model({ naming: 'snake_case', coerce: true })
class PlanNode {}

const UNITS = 'KMGTP';

/** A size such as "12K", in bytes. */
function toBytes(size: string): number {
  const unit = UNITS.indexOf(size.at(-1)!) + 1;
  return Number(unit ? size.slice(0, -1) : size) * 1024 ** unit;
}

export class Cost extends PlanNode {
  @Attr(Number, { optional: true }) queryCost?: number;
  @Attr(Number, { optional: true }) readCost?: number;
  @Attr(Number, { optional: true }) evalCost?: number;
  @Attr(Number, { optional: true }) prefixCost?: number;
  @Attr(Number, { optional: true }) sortCost?: number;
  @Coerce(String, toBytes) @Attr(Number, { optional: true }) dataReadPerJoin?: number;
}

/** Every operation may hold any other, so one class describes them all. */
export class Operation extends PlanNode {
  @Attr(t.int, { optional: true }) selectId?: number;
  @Attr(String, { optional: true }) message?: string;
  @Obj(Cost, { optional: true }) costInfo?: Cost;
  @Attr(Boolean) usingFilesort = false;
  @Attr(Boolean) usingTemporaryTable = false;
  @Attr(Boolean, { optional: true }) dependent?: boolean;
  @Attr(Boolean, { optional: true }) cacheable?: boolean;

  @Obj(() => Table, { optional: true }) table?: Ref<Table>;
  @Obj(() => Table, { optional: true }) unionResult?: Ref<Table>;
  @Obj(() => Operation, { optional: true }) queryBlock?: Ref<Operation>;
  @Obj(() => Operation, { optional: true }) orderingOperation?: Ref<Operation>;
  @Obj(() => Operation, { optional: true }) groupingOperation?: Ref<Operation>;
  @Obj(() => Operation, { optional: true }) duplicatesRemoval?: Ref<Operation>;
  @Obj(() => Operation, { optional: true }) bufferResult?: Ref<Operation>;
  @Obj([() => Operation]) nestedLoop: Operation[] = [];
  @Obj([() => Operation]) havingSubqueries: Operation[] = [];
  @Obj([() => Operation]) orderBySubqueries: Operation[] = [];
  @Obj([() => Operation]) optimizedAwaySubqueries: Operation[] = [];

  /** Every table that this operation reads, however deep. */
  tables(): Table[] {
    const children = Object.values(this).flat() as unknown[];
    return children.flatMap((child) =>
      child instanceof Operation || child instanceof Table ? child.tables() : [],
    );
  }
}

export class Table extends PlanNode {
  @Attr(String) tableName!: string;
  @Attr(String) accessType!: string;
  @Attr([String]) possibleKeys: string[] = [];
  @Attr(String, { optional: true }) key?: string;
  @Attr(t.int, { optional: true }) keyLength?: number;
  @Attr([String]) usedKeyParts: string[] = [];
  @Attr([String]) usedColumns: string[] = [];
  @Attr([String]) ref: string[] = [];
  @Attr(t.int, { optional: true }) rowsExaminedPerScan?: number;
  @Attr(t.int, { optional: true }) rowsProducedPerJoin?: number;
  @Attr(Number) filtered = 100;
  @Obj(Cost, { optional: true }) costInfo?: Cost;
  @Attr(String, { optional: true }) attachedCondition?: string;
  @Attr(String, { optional: true }) indexCondition?: string;
  @Attr(String, { optional: true }) firstMatch?: string;
  @Attr(Boolean) loosescan = false;
  @Attr(Boolean) usingIndex = false;
  @Attr(Boolean) usingIndexForGroupBy = false;
  @Attr(Boolean) usingTemporaryTable = false;
  @Obj(Operation, { optional: true }) materializedFromSubquery?: Operation;
  @Obj([Operation]) attachedSubqueries: Operation[] = [];
  @Obj([Operation]) querySpecifications: Operation[] = [];

  tables(): Table[] {
    const within = [
      this.materializedFromSubquery ?? [],
      this.attachedSubqueries,
      this.querySpecifications,
    ].flat();
    return [this, ...within.flatMap((operation) => operation.tables())];
  }
}

export class Plan extends PlanNode {
  @Obj(Operation) queryBlock!: Operation;
}
