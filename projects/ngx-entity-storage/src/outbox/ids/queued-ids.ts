import { inject } from '@angular/core';
import { TempIds } from '../../http/urls/temp-ids';
import { Queues } from '../queues';
import { hasTempId, RealIds, urlWithRealIds } from './real-ids';
import { isTempId } from './temp-id';

const NO_IDS: RealIds = /* @__PURE__ */ new Map();

/** The temporary ids of the current namespace's queue. */
export class QueuedIds implements TempIds {
  readonly #queues = inject(Queues);

  realId(id: string): string {
    return isTempId(id) ? `${this.#realIds().get(id) ?? id}` : id;
  }

  realUrl(url: string): string {
    return hasTempId(url) ? urlWithRealIds(url, this.#realIds()) : url;
  }

  hasTempId(text: string): boolean {
    return hasTempId(text);
  }

  #realIds(): RealIds {
    return this.#queues.current()?.journal.realIds ?? NO_IDS;
  }
}
