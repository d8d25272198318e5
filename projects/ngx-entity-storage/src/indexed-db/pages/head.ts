import { fieldOf } from '../../store/entity-id';
import { isText, isWholeNumber, parseList } from '../database/stored-list';

export interface Commit {
  readonly stamp: string;
  /** The numbers of the pages that it wrote or deleted. */
  readonly pages: readonly number[];
}

/** A collection's latest commits, oldest first. They tell a tab which pages to read again. */
export interface Head {
  readonly commits: readonly Commit[];
  /** What is stored in its place, if that cannot be read. */
  readonly damaged?: unknown;
}

export const NO_HEAD: Head = { commits: [] };

const COMMIT_LIMIT = 16;
const PAGE_LIMIT = 32;

export function readHead(value: unknown): Head {
  if (value === undefined) return NO_HEAD;
  const commits = parseList(value, isCommit);
  return commits?.length ? { commits } : { commits: [], damaged: value };
}

export function lastStamp(head: Head): string | undefined {
  return head.commits.at(-1)?.stamp;
}

export function withCommit(head: Head, commit: Commit): Head {
  // After a large commit no tab finds its own place in the list, so each reads all pages.
  if (commit.pages.length > PAGE_LIMIT) return { commits: [{ stamp: commit.stamp, pages: [] }] };
  return { commits: [...head.commits, commit].slice(-COMMIT_LIMIT) };
}

/** The pages that have changed since an earlier head, or `'all'` if that cannot be told. */
export function pagesChangedSince(known: Head, head: Head): readonly number[] | 'all' {
  const knownStamp = lastStamp(known);
  const index = head.commits.findIndex(({ stamp }) => stamp === knownStamp);
  if (index < 0) return 'all';
  return [...new Set(head.commits.slice(index + 1).flatMap(({ pages }) => pages))];
}

function isCommit(item: unknown): item is Commit {
  const pages = fieldOf(item, 'pages');
  return isText(fieldOf(item, 'stamp')) && Array.isArray(pages) && pages.every(isWholeNumber);
}
