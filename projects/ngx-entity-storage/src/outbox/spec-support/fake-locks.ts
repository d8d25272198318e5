interface Client {
  readonly frozen: boolean;
}

interface Claim {
  readonly name: string;
  readonly client: Client;
  readonly shared: boolean;
  grant(): void;
  reject(error: unknown): void;
}

/** Web Locks and broadcast channels between the tabs of a spec. */
export class FakeLocks {
  #held: Claim[] = [];
  #waiting: Claim[] = [];
  readonly #clients: Client[] = [];
  readonly #gone = new Set<Client>();
  readonly #channels = new Set<{ name: string; client: Client; onmessage?(event: object): void }>();

  managerFor(client: Client) {
    this.#clients.push(client);
    return {
      request: (name: string, options: LockOptions, work) =>
        this.#request(client, name, options, work),
      query: async () => ({
        held: this.#held.map(({ name, client: holder }) => ({
          name,
          clientId: `tab ${this.#clients.indexOf(holder)}`,
        })),
      }),
    };
  }

  channelClassFor(client: Client) {
    const channels = this.#channels;
    return class {
      readonly client = client;
      onmessage?: (event: object) => void;

      constructor(readonly name: string) {
        channels.add(this);
      }

      postMessage(data: unknown) {
        for (const other of channels) {
          const hears = other !== this && other.name === this.name && !other.client.frozen;
          if (hears) queueMicrotask(() => other.onmessage?.({ data }));
        }
      }

      close() {
        channels.delete(this);
      }
    };
  }

  /** What the browser does when a tab is gone. */
  releaseAll(client: Client) {
    this.#gone.add(client);
    for (const channel of this.#channels)
      if (channel.client === client) this.#channels.delete(channel);
    this.#waiting = this.#waiting.filter((claim) => claim.client !== client);
    this.#held = this.#held.filter((claim) => claim.client !== client);
    this.#grantNext();
  }

  #request(client: Client, name: string, options: LockOptions, work: (lock: unknown) => unknown) {
    return new Promise((resolve, reject) => {
      if (this.#gone.has(client)) return;
      const release = () => {
        this.#held = this.#held.filter((other) => other !== claim);
        this.#grantNext();
      };
      const grant = () =>
        void Promise.resolve({ name }).then(work).finally(release).then(resolve, reject);
      const claim = { name, client, shared: options.mode === 'shared', grant, reject };
      if (options.ifAvailable && !this.#isFree(claim)) return resolve(work(null));

      options.signal?.addEventListener('abort', () => {
        if (!this.#waiting.includes(claim)) return;
        this.#waiting = this.#waiting.filter((other) => other !== claim);
        reject(options.signal?.reason);
      });
      if (options.steal) this.#steal(claim);
      else this.#waiting.push(claim);
      this.#grantNext();
    });
  }

  #steal(claim: Claim) {
    const holders = this.#held.filter(({ name }) => name === claim.name);
    this.#held = this.#held.filter((other) => !holders.includes(other));
    for (const holder of holders) holder.reject(new DOMException('stolen', 'AbortError'));
    this.#waiting.unshift(claim);
  }

  #isFree({ name, shared }: Claim) {
    return !this.#held.some((other) => other.name === name && !(shared && other.shared));
  }

  #grantNext() {
    for (const claim of [...this.#waiting]) {
      if (!this.#isFree(claim)) continue;
      this.#waiting = this.#waiting.filter((other) => other !== claim);
      this.#held.push(claim);
      claim.grant();
    }
  }
}
