import { EntityId } from '../store/entity-id';
import { afterCommand } from './after-command';
import { Command, Entry, inOrder } from './entry';
import { isTempId } from './temp-id';

/** The queue in memory, arranged so that the cost of a write does not grow with its length. */
export class EntryIndex {
  readonly entries = new Map<string, Entry>();
  /** By the end of their storage key. */
  readonly commands = new Map<string, Command>();
  /** It outlasts the entries, for callers that still hold a temporary id. */
  readonly realIds = new Map<string, EntityId>();
  readonly #groups = new Map<string, Group>();
  readonly #byEntity = new Map<string, Set<string>>();

  /** Replaces the entry with an id, or removes it. */
  put(id: string, entry?: Entry): void {
    const old = this.entries.get(id);
    if (old) {
      if (!entry || groupOf(old) !== groupOf(entry)) this.#group(groupOf(old)).entries.delete(id);
      this.#idsOf(old).delete(id);
      if (!this.#idsOf(old).size) this.#byEntity.delete(this.#entityOf(old));
    }
    if (!entry) return void this.entries.delete(id);
    this.entries.set(id, entry);

    const group = this.#group(groupOf(entry));
    if (!group.entries.has(id)) {
      if (group.last && group.entries.size && inOrder(entry, group.last) < 0) group.sorted = false;
      else group.last = entry;
    }
    group.entries.set(id, entry);

    const { entityId, realId } = entry;
    if (realId !== undefined && isTempId(entityId) && !this.realIds.has(`${entityId}`)) {
      const [key, later] = [this.#entityOf(entry), this.#idsOf(entry)];
      this.#byEntity.delete(key);
      this.realIds.set(`${entityId}`, realId);
      for (const laterId of later) this.#idsOf(entry).add(laterId);
    }
    if (entry.state !== 'done') this.#idsOf(entry).add(id);
    else if (!this.#idsOf(entry).size) this.#byEntity.delete(this.#entityOf(entry));
  }

  /** The entries in a state, in order. Those that are sent are kept apart for each store. */
  inState(state: Entry['state'], store = ''): ReadonlyMap<string, Entry> {
    const group = this.#group(state + store);
    if (!group.sorted) {
      const sorted = [...group.entries.values()].sort(inOrder);
      group.entries = new Map(sorted.map((entry) => [entry.id, entry]));
      group.sorted = true;
    }
    return group.entries;
  }

  /** The entry that is to be sent next. */
  head(): Entry | undefined {
    return this.inState('pending').values().next().value;
  }

  /** The entries, or one entity's, in order, and as they will be once the commands are done. */
  view(entity?: Pick<Entry, 'store' | 'entityId'>): Entry[] {
    const view = new Map<string, Entry>();
    const ids = entity ? (this.#byEntity.get(this.#entityOf(entity)) ?? []) : this.entries.keys();
    for (const id of ids) view.set(id, this.entries.get(id) as Entry);
    for (const command of this.commands.values()) {
      const entry = view.get(command.target);
      if (entry) view.set(entry.id, afterCommand(entry, command));
    }
    return [...view.values()].filter(({ state }) => state !== 'done').sort(inOrder);
  }

  #group(name: string): Group {
    const group = this.#groups.get(name) ?? { entries: new Map(), sorted: true };
    this.#groups.set(name, group);
    return group;
  }

  #entityOf({ store, entityId }: Pick<Entry, 'store' | 'entityId'>): string {
    return JSON.stringify([store, `${this.realIds.get(`${entityId}`) ?? entityId}`]);
  }

  #idsOf(entry: Entry): Set<string> {
    const key = this.#entityOf(entry);
    const ids = this.#byEntity.get(key) ?? new Set();
    this.#byEntity.set(key, ids);
    return ids;
  }
}

interface Group {
  entries: Map<string, Entry>;
  sorted: boolean;
  /** The greatest entry that has been added. */
  last?: Entry;
}

function groupOf({ state, store }: Entry): string {
  return state === 'sent' ? state + store : state;
}
