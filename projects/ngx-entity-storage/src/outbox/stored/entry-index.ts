import { EntityId } from '../../store/entity-id';
import { Command, Entry, inOrder, isAccepted, PendingEntry, realIdOf } from '../entries/entry';
import { afterCommand, hasRenamed } from '../entries/transitions';
import { withRealIds } from '../ids/real-ids';
import { isTempId } from '../ids/temp-id';
import { SortedEntries } from './sorted-entries';

/** One entity of one store. */
export type EntityRef = Pick<Entry, 'store' | 'entityId'>;

type EntryIn<S extends Entry['state']> = Extract<Entry, { state: S }>;

/** The queue in memory, arranged so that the cost of a write does not grow with its length. */
export class EntryIndex {
  readonly #entries = new Map<string, Entry>();
  readonly #commands = new Map<string, Command>();
  readonly #realIds = new Map<string, EntityId>();
  /** The temporary id that each entity once had, by its name. */
  readonly #tempIds = new Map<string, EntityId>();
  readonly #foldableIds = new Set<string>();
  readonly #byState = {
    pending: new SortedEntries(),
    failed: new SortedEntries(),
    sent: new SortedEntries(),
    done: new SortedEntries(),
  };
  /** The ids of each entity's unfinished entries. */
  readonly #idsByEntity = new Map<string, Set<string>>();
  /** Under which name each of them is listed there. */
  readonly #namesById = new Map<string, string>();
  readonly #resolved = new WeakMap<Entry, { entry: Entry; isFinal: boolean; knownIds: number }>();
  /** What `view()` last gave, and the entries that have joined the end of the queue since. */
  #view?: { entries: readonly Entry[]; appended: Entry[] };

  readonly entries: ReadonlyMap<string, Entry> = this.#entries;
  /** By the end of their storage key. */
  readonly commands: ReadonlyMap<string, Command> = this.#commands;
  /** It outlasts the entries, for callers that still hold a temporary id. */
  readonly realIds: ReadonlyMap<string, EntityId> = this.#realIds;

  /** The pending entries whose services have `coalesce`. */
  readonly foldableIds: ReadonlySet<string> = this.#foldableIds;

  /** The entries in a state, in order. */
  inState<S extends Entry['state']>(state: S): ReadonlyMap<string, EntryIn<S>> {
    return this.#byState[state].inOrder() as ReadonlyMap<string, EntryIn<S>>;
  }

  /** The entry that is to be sent next. */
  head(): PendingEntry | undefined {
    return this.inState('pending').values().next().value;
  }

  /**
   * The unfinished entries as the page sees them: in order, with real ids, and as they will be
   * once the commands are carried out. An entry that has not changed is the same object.
   */
  view(): readonly Entry[] {
    if (!this.#view) {
      const { sent, failed, pending } = this.#byState;
      const ids = [sent, failed, pending].flatMap((group) => [...group.inOrder().keys()]);
      this.#view = { entries: this.#viewOfIds(ids), appended: [] };
    } else if (this.#view.appended.length > 0) {
      const appended = this.#view.appended.map((entry) => this.#resolve(entry));
      this.#view = { entries: this.#view.entries.concat(appended), appended: [] };
    }
    return this.#view.entries;
  }

  /** The same for one entity. */
  viewOf(entity: EntityRef): Entry[] {
    return this.#viewOfIds(this.#idsByEntity.get(this.#nameOf(entity)) ?? []);
  }

  /** The temporary id that an entity had, if this page has seen it get its real one. */
  tempIdOf(entity: EntityRef): EntityId | undefined {
    return this.#tempIds.get(this.#nameOf(entity));
  }

  isSameEntity(entity: EntityRef, other: EntityRef): boolean {
    return this.#nameOf(entity) === this.#nameOf(other);
  }

  protected setEntry(entry: Entry): void {
    const old = this.#entries.get(entry.id);
    this.#updateView(entry, old);
    if (old) this.#unlink(old, entry);
    this.#entries.set(entry.id, entry);
    this.#byState[entry.state].set(entry);
    this.#noteRealId(entry);
    this.#noteRename(entry, old);
    if (entry.state !== 'done') this.#link(entry.id, entry);
    if (entry.state === 'pending' && entry.coalesce) this.#foldableIds.add(entry.id);
  }

  protected deleteEntry(id: string): void {
    const old = this.#entries.get(id);
    if (!old) return;
    this.#unlink(old, undefined);
    this.#entries.delete(id);
    this.#view = undefined;
  }

  protected setCommand(id: string, command: Command): void {
    this.#commands.set(id, command);
    this.#view = undefined;
  }

  protected deleteCommand(id: string): void {
    if (this.#commands.delete(id)) this.#view = undefined;
  }

  #updateView(entry: Entry, old: Entry | undefined): void {
    const last = this.#view?.appended.at(-1) ?? this.#view?.entries.at(-1);
    const isNew = !old && entry.state === 'pending' && this.#commands.size === 0;
    const joinsEnd = isNew && (!last || inOrder(last, entry) < 0);
    if (joinsEnd) this.#view?.appended.push(entry);
    else this.#view = undefined;
  }

  #unlink(old: Entry, next: Entry | undefined): void {
    if (old.state !== next?.state) this.#byState[old.state].delete(old.id);
    this.#foldableIds.delete(old.id);
    const name = this.#namesById.get(old.id) ?? '';
    this.#namesById.delete(old.id);
    const ids = this.#idsByEntity.get(name);
    ids?.delete(old.id);
    if (ids?.size === 0) this.#idsByEntity.delete(name);
  }

  /** From now on, the entries under a create's temporary id are found under the real one. */
  #noteRealId(entry: Entry): void {
    const realId = realIdOf(entry);
    const tempId = `${entry.entityId}`;
    if (realId === undefined || !isTempId(tempId) || this.#realIds.has(tempId)) return;

    const oldName = this.#nameOf(entry);
    const laterIds = this.#idsByEntity.get(oldName) ?? [];
    this.#idsByEntity.delete(oldName);
    this.#realIds.set(tempId, realId);
    this.#tempIds.set(this.#nameOf(entry), entry.entityId);
    for (const id of laterIds) this.#link(id, entry);
  }

  /** A temporary id goes on naming its entity, when the server gives that yet another id. */
  #noteRename(entry: Entry, old: Entry | undefined): void {
    if (!hasRenamed(entry) || (old && isAccepted(old))) return;
    const oldName = this.#nameOf(entry);
    const tempId = this.#tempIds.get(oldName);
    if (tempId === undefined) return;
    this.#tempIds.delete(oldName);
    this.#realIds.set(`${tempId}`, realIdOf(entry) as EntityId);
    this.#tempIds.set(this.#nameOf({ store: entry.store, entityId: tempId }), tempId);
  }

  #viewOfIds(ids: Iterable<string>): Entry[] {
    const entries = new Map<string, Entry>();
    for (const id of ids) entries.set(id, this.#entries.get(id) as Entry);
    for (const command of this.#commands.values()) {
      const target = entries.get(command.target);
      if (target) entries.set(target.id, afterCommand(target, command));
    }
    const unfinished = [...entries.values()].filter(({ state }) => state !== 'done');
    return unfinished.sort(inOrder).map((entry) => this.#resolve(entry));
  }

  #resolve(entry: Entry): Entry {
    const known = this.#resolved.get(entry);
    const knownIds = this.#realIds.size;
    if (known && (known.isFinal || known.knownIds === knownIds)) return known.entry;

    const { write, missingIds } = withRealIds(known?.entry ?? entry, this.#realIds);
    this.#resolved.set(entry, { entry: write, isFinal: missingIds.length === 0, knownIds });
    return write;
  }

  #nameOf({ store, entityId }: EntityRef): string {
    const id = this.#realIds.get(`${entityId}`) ?? entityId;
    return JSON.stringify([store, `${id}`]);
  }

  #link(id: string, entity: EntityRef): void {
    const name = this.#nameOf(entity);
    const ids = this.#idsByEntity.get(name) ?? new Set();
    this.#idsByEntity.set(name, ids.add(id));
    this.#namesById.set(id, name);
  }
}
