import { Observable } from 'rxjs';
import { Endpoint } from '../endpoint';
import { describeWrite, WriteCall } from './describe/describe-write';
import { sendWrite } from './send-write';

/** Describes a write, and hands it to the outbox, or without one, to the server. */
export function writeThrough<T extends object>(
  endpoint: Endpoint<T>,
  call: WriteCall,
): Observable<T> {
  const { collection, queue, writeOrder } = endpoint;
  return writeOrder.whenOpen(collection.store, () => {
    const write = describeWrite(endpoint, call);
    return queue ? queue.write(write) : sendWrite(collection, write);
  });
}
