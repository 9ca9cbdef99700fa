import { Attr, Model } from 'embody/mini';
import * as t from 'embody/mini/t';

@Model({
  after(self: Stay, fail) {
    if (self.leaves <= self.arrives) fail('leaves', 'leavesTooSoon');
  },
})
export class Stay {
  @Attr(String) name!: string;
  @Attr(t.int) guests!: number;
  @Attr(t.day) arrives!: string;
  @Attr(t.day) leaves!: string;
  @Attr(t.enum(['single', 'double'])) room!: 'single' | 'double';
  @Attr(Boolean) breakfast!: boolean;
}
