import { isRecord } from '../../http/json';
import { encodeId } from '../../http/urls/item-url';
import { kindOf, Write } from '../../http/writes/write';
import { EntityId } from '../../store/entity-id';
import { EntryFields } from '../entries/entry';
import { isTempId, TEMP_ID_ANYWHERE, TEMP_ID_AS_SEGMENT } from './temp-id';

/** The real id for each temporary one that has been replaced. */
export type RealIds = ReadonlyMap<string, EntityId>;

/** A write with the real ids that are known. */
export interface ResolvedWrite<W extends Write> {
  /** The same object as was given, if there was nothing to replace. */
  readonly write: W;
  /** The temporary ids in it that have no real id. */
  readonly missingIds: readonly string[];
}

interface FormField {
  readonly value?: unknown;
}

/** A string or a number, and the colon after it if it is a property's name. */
const JSON_TOKEN = /("(?:[^"\\]|\\.)*"|-?[\d.e+]+)(\s*:)?/gi;

export function withRealIds<W extends Write>(write: W, realIds: RealIds): ResolvedWrite<W> {
  const replacer = new IdReplacer(realIds);
  const { url, itemUrl, collectionUrl, entityId, body, payload } = write;
  const replaced = {
    url: replacer.inUrl(url),
    itemUrl: itemUrl && replacer.inUrl(itemUrl),
    collectionUrl: collectionUrl && replacer.inUrl(collectionUrl),
    // A create's own temporary id is never sent. It stays, to be paired with the real one.
    entityId: kindOf(write) === 'create' ? entityId : replacer.inValue(entityId),
    body: replacer.inValue(body),
    payload: isForm(write) ? replacer.inForm(payload) : replacer.inValue(payload),
  };
  const { hasReplaced, missingIds } = replacer;
  // An id that a field had before an edit is never sent, so it is not missed either.
  const { readBack } = write as Partial<EntryFields>;
  const planReplacer = new IdReplacer(realIds);
  const plan = readBack?.was && {
    readBack: { ...readBack, was: planReplacer.inValue(readBack.was) },
  };
  const isChanged = hasReplaced || planReplacer.hasReplaced;
  return { write: isChanged ? { ...write, ...replaced, ...plan } : write, missingIds };
}

export function urlWithRealIds(url: string, realIds: RealIds): string {
  return new IdReplacer(realIds).inUrl(url);
}

export function hasTempId(text: string): boolean {
  return text.search(TEMP_ID_ANYWHERE) >= 0;
}

/** Whether a temporary id stands where format 1 does not look: inside a segment, or in a link. */
export function hasEmbeddedTempId({ url, body }: Write): boolean {
  const isEmbedded = (part: string): boolean => hasTempId(part) && !isTempId(part);
  const bodyTexts = JSON.stringify(body ?? null).split('"');
  const isLink = (text: string): boolean => text.search(TEMP_ID_AS_SEGMENT) >= 0;
  return url.split(/[/?&=]/).some(isEmbedded) || bodyTexts.some(isLink);
}

/** Whether a temporary id stands where format 2 does not look: in a form's field that holds JSON. */
export function hasTempIdInJsonField(write: Write): boolean {
  if (!isForm(write)) return false;
  return (write.payload as FormField[]).some(({ value }) => isJson(value) && hasTempId(value));
}

function isForm(write: Write): boolean {
  return (write as Partial<EntryFields>).files?.body === 'form' && Array.isArray(write.payload);
}

function isJson(value: unknown): value is string {
  if (typeof value !== 'string' || !/^\s*[[{"]/.test(value)) return false;
  try {
    JSON.parse(value);
    return true;
  } catch {
    return false;
  }
}

/** Replaces temporary ids, and remembers those that have no real id. */
class IdReplacer {
  hasReplaced = false;
  readonly missingIds: string[] = [];
  readonly #realIds: RealIds;

  constructor(realIds: RealIds) {
    this.#realIds = realIds;
  }

  /** Replaces whole values, property names and segments of links. Other text stays. */
  inValue<V>(value: V): V {
    if (Array.isArray(value)) return value.map((item: unknown) => this.inValue(item)) as V;
    if (isRecord(value)) return Object.fromEntries(this.inValue(Object.entries(value))) as V;
    if (isTempId(value as EntityId)) return this.#inWholeValue(value as EntityId) as V;
    const mayBeLink = typeof value === 'string' && !/\s/.test(value);
    return mayBeLink ? (this.#inLink(value) as V) : value;
  }

  /** The same for the parts of a form, and inside those that hold JSON. */
  inForm(parts: unknown): unknown {
    return (parts as FormField[]).map((part) => {
      const { value, ...rest } = part;
      const holdsIds = isJson(value) && hasTempId(value);
      return holdsIds ? { ...this.inValue(rest), value: this.#inJson(value) } : this.inValue(part);
    });
  }

  inUrl(url: string): string {
    return url.replace(TEMP_ID_ANYWHERE, (tempId: string, _, index: number) =>
      this.#encoded(tempId, url.slice(0, index)),
    );
  }

  /** It goes token by token, since parsing the whole would round its large numbers. */
  #inJson(json: string): string {
    return json.replace(JSON_TOKEN, (token: string, text: string, colon = '') => {
      if (!hasTempId(text)) return token;
      const replaced: unknown = this.inValue(JSON.parse(text));
      const isName = colon !== '';
      return JSON.stringify(isName ? `${replaced}` : replaced) + colon;
    });
  }

  #inWholeValue(tempId: EntityId): EntityId {
    const id = this.#realIdOf(`${tempId}`) ?? tempId;
    // A numeric id that was held as text, such as a route parameter, stays text.
    const isNumberAsText = typeof tempId === 'string' && tempId.startsWith('-');
    return isNumberAsText ? `${id}` : id;
  }

  #inLink(link: string): string {
    return link.replace(TEMP_ID_AS_SEGMENT, (_, before: string, tempId: string) => {
      return before + this.#encoded(tempId, before);
    });
  }

  #encoded(tempId: string, before: string): string {
    const id = this.#realIdOf(tempId);
    return id === undefined ? tempId : encodeId(`${id}`, { isQuoted: before.endsWith("'") });
  }

  #realIdOf(tempId: string): EntityId | undefined {
    const id = this.#realIds.get(tempId);
    if (id === undefined) this.missingIds.push(tempId);
    else this.hasReplaced = true;
    return id;
  }
}
