import { DestroyRef, inject, NgZone, untracked } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { EntityDecoder } from '../entities/rows/entity-decoder';
import { EntityFeed } from '../entities/rows/entity-feed';
import { EntityTable } from '../entities/rows/entity-table';
import { StorageError } from '../storage/storage-error';
import { StorageLink } from '../storage/storage-link';
import { ChangeOrigin } from '../storage/notices/storage-notice';
import { Turns } from '../storage/timing/turns';
import { PlannedChanges, DatabaseWrite } from './collection/batch';
import { CollectionEvent, NamespaceCollection } from './collection/namespace-collection';
import { Replica } from './collection/replica';
import { Retries } from './collection/retries';
import { DATABASE, Follower } from './database/database';
import { NAMESPACE_WIPES } from './database/namespace-wipes';
import { IndexedDbEntityOptions, IndexedDbStatus } from './indexed-db-entity-options';
import { Moves } from './move/moves';

type State<T> =
  /** The namespace is not known, so there is nothing to open. */
  | { readonly kind: 'closed' }
  | { readonly kind: 'opening' | 'open'; readonly collection: NamespaceCollection<T> }
  | {
      readonly kind: 'failed';
      readonly collection: NamespaceCollection<T>;
      readonly error: StorageError;
    };

/** A collection in the database that follows the namespace, other writers and the clock. */
export class LiveDatabaseCollection<T extends object> {
  readonly link: StorageLink;
  readonly decoder: EntityDecoder<T>;
  readonly feed: EntityFeed<T>;
  readonly #database = inject(DATABASE);
  readonly #wipes = inject(NAMESPACE_WIPES);
  readonly #zone = inject(NgZone);
  readonly #turns = new Turns();
  readonly #retries = new Retries(() => void this.sync());
  readonly #table: EntityTable<T>;
  readonly #moves?: Moves<T>;
  #state: State<T> = { kind: 'closed' };
  /** Settles when the latest attempt to open has ended. */
  #opening: Promise<void> = Promise.resolve();
  #tidying: Promise<void> = Promise.resolve();
  #hasHiddenExpiredRows = false;

  readonly #follower: Follower = (change) => {
    if (change.kind === 'unknown') return this.sync();
    const isOwn = change.key === this.link.key && change.prefix === this.#current()?.prefix;
    return isOwn ? this.sync() : undefined;
  };

  constructor(options: IndexedDbEntityOptions<T>) {
    this.link = new StorageLink(options?.key, { namespaced: options?.namespaced }, () =>
      this.#refresh(),
    );
    this.decoder = new EntityDecoder(options);
    this.#table = new EntityTable(this.decoder);
    this.feed = new EntityFeed(this.#table, this.link, () => this.#refresh());
    if (options.moveFromLocalStorage) this.#moves = new Moves(this.link, this.#database);

    const destroyRef = inject(DestroyRef);
    destroyRef.onDestroy(this.#database.follow(this.#follower));
    this.#wipes.cleared.pipe(takeUntilDestroyed()).subscribe((prefix) => {
      if (prefix === this.#current()?.prefix) this.#switchTo(prefix);
    });
    // Not at once, since the namespace's function may inject the service that is being created.
    void Promise.resolve().then(() => {
      if (!destroyRef.destroyed) this.link.tryRead(() => this.#refresh());
    });
  }

  /** The table of the current namespace. It is tracked. */
  read(): EntityTable<T> {
    this.link.track();
    this.#refresh();
    return this.#table;
  }

  /** It is tracked. */
  status(): IndexedDbStatus {
    this.read();
    const { kind } = this.#state;
    if (kind === 'opening' || kind === 'failed') return kind;
    return this.#database.isPersistent ? 'ready' : 'memory';
  }

  /** Resolves once the current namespace is open. After a failure it tries again, or rejects. */
  async ready(): Promise<void> {
    if (untracked(() => this.status()) === 'failed') this.#opening = this.sync();
    await this.#opening;
    await this.whenSettled();
    await this.#tidying;
    if (this.#state.kind === 'failed') throw this.#state.error;
  }

  /** It is not tracked, and never throws. */
  isOpening(): boolean {
    this.link.tryRead(() => this.#refresh());
    return this.#state.kind === 'opening';
  }

  /** Resolves once the status is not `'opening'`. The namespace may switch in the meantime. */
  async whenSettled(): Promise<void> {
    while (this.isOpening()) await this.#opening;
  }

  /** Reads what others have committed. It never rejects. */
  async sync(): Promise<void> {
    await this.#current()?.sync();
  }

  /** Writes to the current namespace. */
  write(write: DatabaseWrite<T>): Promise<void> {
    return untracked(() => this.writeTo(this.link.requirePrefix(), write));
  }

  /** Writes to any namespace. Only the current one is shown. */
  writeTo(prefix: string, write: DatabaseWrite<T>): Promise<void> {
    untracked(() => this.#refresh());
    const current = this.#current();
    const collection = current?.prefix === prefix ? current : this.#create(prefix);
    return this.#moves ? this.#moves.write(collection, write) : collection.write(write);
  }

  #current(): NamespaceCollection<T> | undefined {
    return this.#state.kind === 'closed' ? undefined : this.#state.collection;
  }

  /** Follows the namespace and the clock. */
  #refresh(): void {
    const prefix = this.link.prefix();
    if (prefix !== (this.#current()?.prefix ?? null)) untracked(() => this.#switchTo(prefix));
    else if (this.#table.hasExpiredRows()) untracked(() => this.#expire());
  }

  #switchTo(prefix: string | null): void {
    this.#retries.reset();
    this.#table.replace(new Map());
    this.feed.publish('local');
    if (prefix === null) {
      this.#enter({ kind: 'closed' });
    } else {
      const collection = this.#create(prefix);
      this.#enter({ kind: 'opening', collection });
      this.#opening = collection.sync();
    }
  }

  #enter(state: State<T>): void {
    this.#state = state;
    this.link.markChanged();
  }

  #expire(): void {
    this.#hasHiddenExpiredRows = true;
    this.#table.hideExpiredRows();
    this.feed.publish('local');
    void this.#current()?.tidy();
  }

  #create(prefix: string): NamespaceCollection<T> {
    return new NamespaceCollection(prefix, {
      database: this.#database,
      wipes: this.#wipes,
      // In Angular's zone, each request to the database would start a render.
      inTurn: (task) => this.#zone.runOutsideAngular(() => this.#turns.takeAsync(task)),
      decoder: this.decoder,
      report: this.link.report,
      open: (replica) => this.#open(replica),
      announce: () => this.#announce(prefix),
      listener: (source, event) => {
        if (source !== this.#current()) return;
        this.#zone.run(() => {
          this.#handle(source, event);
          this.link.flush();
        });
      },
    });
  }

  async #open(replica: Replica<T>): Promise<void> {
    // The move comes first: rows that another tab has just taken are in the database by then.
    if (this.#moves) {
      const hasMoved = await this.#moves.run(replica);
      if (hasMoved) void this.#announce(replica.prefix);
    }
    await replica.sync();
  }

  #announce(prefix: string): Promise<unknown> {
    const change = { kind: 'collection', prefix, key: this.link.key } as const;
    return this.#database.announce(change, this.#follower);
  }

  #handle(collection: NamespaceCollection<T>, event: CollectionEvent<T>): void {
    switch (event.kind) {
      case 'opened':
        this.#retries.reset();
        this.#enter({ kind: 'open', collection });
        this.#showAll(collection, 'local');
        this.#tidying = collection.tidy();
        break;
      case 'read':
        this.#showAll(collection, event.origin);
        break;
      case 'synced':
        this.#retries.reset();
        break;
      case 'committed':
        this.#showWrites(collection, event.writes);
        break;
      case 'failed':
        if (this.#retries.isFirstFailure) this.link.report(event.error);
        this.#retries.schedule();
        // A store that is open goes on showing what was last known.
        if (this.#state.kind !== 'open') this.#enter({ ...event, collection });
        break;
    }
  }

  #showAll(collection: NamespaceCollection<T>, origin: ChangeOrigin): void {
    this.#table.replace(collection.pages.validRows());
    this.feed.publish(origin);
  }

  #showWrites(collection: NamespaceCollection<T>, writes: readonly PlannedChanges<T>[]): void {
    for (const { changes, mode } of writes) {
      this.#table.apply(changes, mode);
      this.feed.publish('local');
    }
    // Whether a row kept its place depends on whether it had expired when it was written.
    if (this.#hasHiddenExpiredRows || this.#table.hasExpiredRows())
      this.#showAll(collection, 'local');
    this.#hasHiddenExpiredRows = false;
  }
}
