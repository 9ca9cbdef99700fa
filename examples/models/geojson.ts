// GeoJSON (RFC 7946): tagged geometries, one of which holds others.
import { Attr, Model, Obj, t, type Type } from 'embody';

// The format allows members of anyone's own beside the standard ones.
@Model({ unknownKeys: 'keep' })
class GeoObject {
  @Attr([Number], { optional: true }) bbox?: number[];
}

const Position = t.refine([Number], ({ length }) => length >= 2, 'at least two coordinates');

export class Point extends GeoObject {
  @Attr(Position) coordinates!: number[];
}
export class MultiPoint extends GeoObject {
  @Attr([Position]) coordinates!: number[][];
}
export class LineString extends GeoObject {
  @Attr([Position]) coordinates!: number[][];
}
export class MultiLineString extends GeoObject {
  @Attr([[Position]]) coordinates!: number[][][];
}
export class Polygon extends GeoObject {
  @Attr([[Position]]) coordinates!: number[][][];
}
export class MultiPolygon extends GeoObject {
  @Attr([[[Position]]]) coordinates!: number[][][][];
}
export class GeometryCollection extends GeoObject {
  @Obj([(): Type<Geometry> => Geometry]) geometries!: Geometry[];
}

const geometries = {
  Point,
  MultiPoint,
  LineString,
  MultiLineString,
  Polygon,
  MultiPolygon,
  GeometryCollection,
};
export const Geometry = t.tagged('type', geometries);
export type Geometry = t.Infer<typeof Geometry>;

export class Feature extends GeoObject {
  @Attr(t.union(String, Number), { optional: true }) id?: string | number;
  @Obj(Geometry, { nullable: true }) geometry!: Geometry | null;
  @Attr(t.record(t.unknown), { nullable: true }) properties!: Record<string, unknown> | null;
}
export class FeatureCollection extends GeoObject {
  @Obj([t.tagged('type', { Feature })]) features!: Feature[];
}

export const GeoJSON = t.tagged('type', { ...geometries, Feature, FeatureCollection });
