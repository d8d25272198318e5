import fc from 'fast-check';
import { EntityChange } from 'ngx-entity-storage';
import { Item } from './stores';

export type Model = Map<string, Item>;

/** A call to a service, and what it means for a plain `Map`. */
export interface Call {
  readonly name: string;
  run(store: object): unknown;
  apply(model: Model): void;
}

const id = fc.constantFrom(0, 1, '1', 2, 3, 'a', 'a"', '__proto__');
const text = fc.nat(4).map((size) => 'x'.repeat(size * 15));
const item = fc.record({ id, text }, { noNullPrototype: true });
const items = fc.array(item, { maxLength: 5 });

function call(name: string, args: unknown[], apply: (model: Model) => unknown): Call {
  const toString = () => `${name}(${JSON.stringify(args).slice(1, -1)})`;
  return {
    name,
    run: (store) => store[name](...args),
    apply,
    [fc.toStringMethod]: toString,
  } as Call;
}

export function put(model: Model, list: readonly Item[]) {
  for (const entity of list) model.set(`${entity.id}`, entity);
  return model;
}

export const anyItems = items;

export const anyCall: fc.Arbitrary<Call> = fc.oneof(
  { weight: 3, arbitrary: item.map((one) => call('add', [one], (model) => put(model, [one]))) },
  {
    weight: 3,
    arbitrary: items.map((list) => call('addMany', [list], (model) => put(model, list))),
  },
  fc.tuple(id, text).map(([key, note]) =>
    call('update', [key, { note }], (model) => {
      const old = model.get(`${key}`);
      if (old) put(model, [{ ...old, note }]);
    }),
  ),
  id.map((key) => call('remove', [key], (model) => model.delete(`${key}`))),
  fc
    .array(id, { maxLength: 3 })
    .map((keys) =>
      call('removeMany', [keys], (model) => keys.map((key) => model.delete(`${key}`))),
    ),
  items.map((list) => call('setAll', [list], (model) => (model.clear(), put(model, list)))),
  fc.constant(call('clear', [], (model) => model.clear())),
);

export function same(what: string, actual: unknown, expected: unknown) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${what} is ${got}, not ${wanted}`);
}

/** A change that does not fit the list before it leaves an entry that no model has. */
export function addUp(sum: Model, { added, updated, removed }: EntityChange<Item>) {
  const known = ({ id }: Item) => sum.has(`${id}`);
  if (added.some(known) || ![...updated, ...removed].every(known)) put(sum, [{ id: 'misfit' }]);
  for (const { id } of removed) sum.delete(`${id}`);
  put(sum, [...added, ...updated]);
}
