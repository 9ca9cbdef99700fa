import { Attr, Obj, t } from 'embody/mini';

class Guest {
  @Attr(String) name!: string;
  @Attr(Boolean) vegan!: boolean;
}

class Alerts {
  @Attr(Boolean) mail!: boolean;
}

export class Booking {
  @Attr(String) note!: string;
  @Attr(t.int) nights!: number;
  @Attr(t.int, { optional: true }) age?: number;
  @Attr(Date) arrival!: Date;
  @Attr(t.enum(['card', 'cash'])) payment!: 'card' | 'cash';
  @Attr(Boolean) agreed!: boolean;
  @Attr([t.int]) rooms!: number[];
  @Attr([String]) extras!: string[];
  @Attr([Guest]) guests!: Guest[];
  @Obj(Alerts) alerts!: Alerts;
}

export class BookingWithFiles extends Booking {
  @Attr(File) passport!: File;
  @Attr(File, { optional: true }) visa?: File;
  @Attr([Blob]) scans!: Blob[];
}

export class Order {
  @Attr(t.bigint({ wire: 'number' })) id!: bigint;
  @Attr(String) note!: string;
}
