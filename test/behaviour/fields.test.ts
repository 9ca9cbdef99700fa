import { Attr, Coerce, Lazy, Model, Obj, type Ref, t, Transient } from 'embody';
import { dialect, errorOf, mapper } from '../support/mapper';

describe('getters and setters', () => {
  class Temperature {
    #celsius = 0;
    @Attr(String) place!: string;
    @Attr(Number) get celsius() {
      return this.#celsius;
    }
    set celsius(value) {
      if (value < -273) throw new RangeError('too cold');
      this.#celsius = value;
    }
    @Attr(Number) get kelvin() {
      return this.#celsius + 273;
    }
    @Attr(t.int) accessor day = 1;
    @Attr(String) unit = 'C';
  }

  test('round-trip in source order, and a lone getter is only written', () => {
    const reading = mapper.fromJSON(Temperature, { place: 'a', celsius: 20, kelvin: 0, day: 2 });
    expect(mapper.stringify(reading)).toBe(
      '{"place":"a","celsius":20,"kelvin":293,"day":2,"unit":"C"}',
    );
  });

  test('turn what a setter throws into an issue', () => {
    const [issue] = errorOf(() =>
      mapper.fromJSON(Temperature, { place: 'a', celsius: -300 }),
    ).issues;
    expect(issue).toMatchObject({
      path: ['celsius'],
      message: 'too cold',
      cause: expect.any(RangeError),
    });
  });
});

describe('decorators', () => {
  test('work in any order, with or without parentheses', () => {
    @Model
    class Mixed {
      @Lazy @Coerce @Attr(Number) a!: number;
      @Attr(Number) @Coerce() @Lazy() b!: number;
      @Coerce(Number) @Attr({ name: 'C' }) c!: number;
      @Transient() d = 4;
    }
    expect(JSON.stringify(mapper.fromJSON(Mixed, { a: '1', b: '2', C: '3' }))).toBe(
      '{"a":1,"b":2,"C":3}',
    );
  });

  test('use the emitted type where there is one, and never guess where there is none', () => {
    class Emitted {
      @Attr name!: string;
      @Obj() when!: Date;
    }
    const run = () => mapper.fromJSON(Emitted, { name: 'a', when: '2020-01-01' });
    if (dialect === 'standard') expect(run).toThrow('@Attr(String) name');
    else expect(run().when).toEqual(new Date('2020-01-01Z'));
  });

  test('reach a class that is defined later', () => {
    class Player {
      @Obj(() => Team) team!: Ref<Team>;
    }
    class Team {
      @Obj([Player]) players!: Player[];
    }
    expect(
      mapper.fromJSON(Team, { players: [{ team: { players: [] } }] }).players[0].team,
    ).toBeInstanceOf(Team);
  });

  test('leave a class’s own toJSON alone', () => {
    @Model()
    class Own {
      toJSON() {
        return 'mine';
      }
    }
    expect(JSON.stringify(new Own())).toBe('"mine"');
  });
});

class Leaf {
  @Attr(t.int) n!: number;
}

test('undecorated members are never written, read or called', () => {
  class Twig extends Leaf {
    extra = 1;
    action = jest.fn();
  }
  const twig = mapper.fromJSON(Twig, { n: 1, extra: 2, action: 3 });
  expect([twig.extra, mapper.toJSON(twig)]).toEqual([1, { n: 1 }]);
  expect(twig.action).not.toHaveBeenCalled();
});
