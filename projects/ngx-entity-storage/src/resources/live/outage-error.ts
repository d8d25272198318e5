import { untracked } from '@angular/core';
import { Network } from '../../http/network/network';
import { StorageError, withAdvice } from '../../storage/storage-error';
import { toError } from './resource-state';

declare const ngDevMode: unknown;

/** What a resource shows when neither the server nor the cache has an answer. */
export function outageError(network: Network, url: string, cause: unknown): Error {
  if (untracked(network.isOnline)) return toError(cause);
  const problem = 'the server cannot be reached, and nothing is cached';
  const error = new StorageError('offline', url, problem, { cause });
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    return withAdvice(error, 'The resource loads again when the network is back.');
  }
  return error;
}
