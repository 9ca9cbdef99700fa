import { inspect } from 'node:util';
import { Attr, DefinitionError, Delegate, Obj } from 'embody';
import { errorOf, mapper } from '../support/mapper';

class Engine {
  @Attr(Number) power = 1;
  run(...args: unknown[]) {
    return [this.power, ...args];
  }
}

test('members are forwarded, renamed and given leading arguments', () => {
  class Car {
    @Delegate(['run'])
    @Delegate({ horses: 'power', race: ['run', 'fast', [1]] })
    @Obj(Engine)
    engine!: Engine;
  }
  const car: any = mapper.fromJSON(Car, { engine: { power: 2 } });
  car.horses += 1;
  expect([car.run('a'), car.race('b')]).toEqual([
    [3, 'a'],
    [3, 'fast', [1], 'b'],
  ]);
  expect(mapper.toJSON(car)).toEqual({ engine: { power: 3 } });
});

describe('a field with only @Delegate', () => {
  const fallback = jest.fn((self: Boat) => (self.name === 'raft' ? undefined : new Engine()));
  class Boat {
    @Attr(String) name!: string;
    @Delegate(['run'], { fallback }) engine?: Engine;
  }
  class Yacht extends Boat {}
  const make = (name: string): any => mapper.fromJSON(Yacht, { name, engine: {} });

  test('asks the fallback on every call, and never stores it', () => {
    const boat = make('a');
    expect([boat.run(), boat.run(), boat.engine]).toEqual([[1], [1], undefined]);
    expect(fallback).toHaveBeenCalledTimes(2);
    expect((new Boat() as any).run()).toEqual([1]);
  });

  test('is neither mapped nor shown', () => {
    const boat: any = mapper.create(Boat, {
      name: 'a',
      engine: Object.assign(new Engine(), { power: 9 }),
    });
    expect(boat.run()).toEqual([9]);
    expect(mapper.toJSON(boat)).toEqual({ name: 'a' });
    expect(inspect(boat)).toBe("Boat { name: 'a' }");
    expect(mapper.describe(Boat).fields.map(({ key }) => key)).toEqual(['name']);
  });

  test('names the field and the member when there is nothing to forward to', () => {
    expect(errorOf(() => make('raft').run()).message).toBe(
      '$.engine: Boat.run is delegated to engine, which is not set',
    );
  });
});

test('a member that the class defines is not replaced', () => {
  expect(() => {
    class Car {
      @Delegate(['run']) engine?: Engine;
      run() {}
    }
    mapper.fromJSON(Car, {});
  }).toThrow(DefinitionError);
});
