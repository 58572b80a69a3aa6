import { isDeepStrictEqual } from 'node:util';
import { GraphQLError } from 'graphql';

/** An object of the graph. A function is a resolver, and gets the field's arguments. */
export type Thing = Record<string, unknown>;
type Arguments = Record<string, unknown>;

/** The data behind the fixture graph, for the subgraphs and for the one server alike. */
export class World {
  /** Each mutation so far, with its arguments. */
  effects: string[] = [];
  level = 0;

  readonly makers: Thing[] = [0, 1, 2].map((n) => ({
    __typename: 'Maker',
    id: String(n),
    name: `Maker ${n}`,
    country: () => failIf(n === 1, `Country ${n}`),
    photo: ({ px }: Arguments) => `${n}@${String(px)}`,
    founded: () => failIf(n === 2, 1900 + n),
    bikes: () => this.bikes.slice(n, n + 2),
  }));

  readonly parts: Thing[] = [0, 1, 2, 3, 4].map((n) => ({
    __typename: 'Part',
    slot: { bike: n >> 1, row: n & 1 },
    name: n === 4 ? null : `Bell ${n}`,
    maker: this.makers[n],
    label: () => failIf(n === 1, `Label ${n}`),
  }));

  readonly bikes: Thing[] = [0, 1, 2, 3].map((n) => ({
    ...this.#ride('Bike', n),
    twin: () => this.bikes[n + 1],
    serial: `S${n}`,
    gears: 7 * n,
    weight: () => failIf(n === 1, [0, 11, 12, null][n]),
    mass: ({ unit }: Arguments) => ({ g: 1000, kg: 1, lb: 2 })[String(unit)],
    parts: [[this.parts[n], null], [], null, [this.parts[4]]],
    size: { width: n, height: () => failIf(n === 2, 10 * n), depth: () => failIf(n === 1, n) },
    tone: ['WARM', 'COLD'][n],
    frame: () => failIf(n === 3, 'steel'),
    tracking: () => failIf(n === 2, `T${n}`),
  }));

  readonly sleds: Thing[] = [0, 1].map((n) => ({
    ...this.#ride('Sled', n + 4),
    twin: () => [this.bikes[0], this.sleds[0]][n],
    code: n,
    cargo: [this.bikes[2], this.parts[0]][n],
    weight: 2.5 * n,
  }));

  readonly gauge: Thing = {
    __typename: 'Gauge',
    id: 'g',
    level: () => this.level,
    seen: () => this.level,
  };

  readonly query: Thing = {
    bike: ({ id }: Arguments) => this.bikes.find((bike) => bike.id === id),
    rides: () => [this.bikes[0], this.sleds[0], this.bikes[1]],
    finds: () => [this.sleds[1], this.bikes[2], null, this.makers[0], this.bikes[3], this.sleds[0]],
    racks: () => [[this.bikes[1], null], null, [this.sleds[1]]],
    parcels: () => [this.bikes[1], this.bikes[0], this.bikes[3]],
    stock: () => [this.bikes[3], this.bikes[2], this.bikes[0]],
    lost: () => [this.parts[1], this.sleds[0], this.bikes[1]],
    popular: () => [this.sleds[0], this.bikes[0], this.bikes[2]],
    makers: () => this.makers.slice(0, 2),
    size: { width: 1, height: 2, depth: 3 },
    gauge: this.gauge,
    echo: describe,
  };

  readonly mutation: Thing = {
    raise: (given: Arguments) => this.#move('raise', given, 1),
    raiseOrFail: (given: Arguments) => {
      const gauge = this.#move('raiseOrFail', given, 1);
      return failIf(this.level % 3 === 0, gauge);
    },
    lower: (given: Arguments) => ({ gauge: this.#move('lower', given, -10), query: this.query }),
    save: (given: Arguments) => `${this.effects.push(`save ${describe(given)}`)}`,
  };

  reset(): void {
    this.effects = [];
    this.level = 0;
  }

  find({ __typename: type, id, code, slot }: Thing): Thing | undefined {
    if (slot) return this.parts.find((part) => isDeepStrictEqual(part.slot, { ...slot }));
    if (code !== undefined) return this.sleds.find((sled) => sled.code === code);
    return [...this.makers, ...this.bikes, ...this.sleds, this.gauge].find(
      (thing) =>
        thing.id === id && (thing.__typename === type || (type === 'Ride' && 'twin' in thing)),
    );
  }

  #ride(__typename: string, n: number): Thing {
    return {
      __typename,
      id: String(n),
      maker: this.makers[n % 4],
      wheels: n % 4,
      owner: `Owner ${n}`,
      stars: ({ scale }: Arguments) => (scale === null ? null : n % (Number(scale) + 1)),
      review: () => failIf(n % 3 === 1, `Review ${n}`),
      rival: () => [this.sleds[1], this.bikes[1]][n % 2],
    };
  }

  #move(name: string, given: Arguments, step: number): Thing {
    this.effects.push(`${name} ${describe(given)}`);
    this.level += step * Number(given.by);
    return this.gauge;
  }
}

/** The fields with `@requires`. A subgraph works them out from the representation alone. */
export const formulas: Record<string, (input: Thing, given: Arguments) => unknown> = {
  postage: (input) => 2 * Number(read(input, 'weight') ?? -1),
  duty: (input, { rate }) => Number(rate) * Number(read(input, 'weight')),
  total: (input) => 1 + Number(read(input, 'postage')),
  grams: (input) => read(input, 'mass', { unit: 'g' }),
  kilos: (input) => read(input, 'mass', { unit: 'kg' }),
  pounds: (input) => read(input, 'mass', { unit: 'lb' }),
  grip: (input) => 10 * Number(read(input, 'wheels')),
  origin: ({ maker }) => maker && read(maker as Thing, 'country'),
  stamp: ({ maker }) => maker && read(maker as Thing, 'photo', { px: 16 }),
  tip: (input) => read(input, 'review'),
  packer: (input) => new World().makers[read(input, 'weight') ? 0 : 2],
  load: ({ cargo }) => `${String(read(cargo as Thing, 'weight'))} ${String((cargo as Thing).name)}`,
  manifest: ({ parts }) => JSON.stringify(parts, ['name']),
};

export function read(thing: Thing, name: string, given: Arguments = {}): unknown {
  const value = thing[name];
  if (typeof value === 'function') return (value as (given: Arguments) => unknown)(given);
  return value === undefined ? formulas[name]?.(thing, given) : value;
}

function failIf<Value>(fails: boolean, value: Value): Value {
  if (fails) throw new GraphQLError('It is broken.', { extensions: { code: 'BROKEN' } });
  return value;
}

/** Tells null from absent, and a key that holds undefined from both. */
function describe(given: Arguments): string {
  return JSON.stringify(given, (_key, value: unknown) => {
    if (value === undefined) return 'undefined';
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isObject
      ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => one.localeCompare(other)))
      : value;
  });
}
