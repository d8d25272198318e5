import { Key } from './raw-database';

/** What the first release of the store left in its database. Never edit it. */
export const LAYOUT_1: [Key, string][] = [
  [['', 'items', 'head'], '[{"stamp":"k3x9.1","pages":[0,128]},{"stamp":"k3x9.2","pages":[128]}]'],
  [['', 'items', 'page', 0], '[{"id":1,"name":"bolt"},{"id":"b"}]'],
  [['', 'items', 'page', 128], '[{"id":3},{"id":"removed"},{"id":4}]'],
  [['', 'items', 'page', 128, 'kept'], '[0,2]'],
  [['', 'items', 'page', 1000], '{"@nes":{"expires":[5,null]},"data":[{"id":"expired"},{"id":5}]}'],
  [['', 'items', 'corrupt', 'k3x9.2', 0], '[{"id":"set aside"'],
  [['', 'items', 'moved'], '["1caq72o.1ggh5l"]'],
  [['@nes/ns:"ann":', 'items', 'page', 0], '{"@nes":{"version":2},"data":[{"id":6}]}'],
  [['@nes/wipes'], '["k3x9.3"]'],
];

/** What local storage held at that time: a row that was moved and then removed, and a marker. */
export const LAYOUT_1_LOCAL: Record<string, string> = {
  items: '[{"id":"moved"}]',
  '@nes/wipe:@nes/ns:"ann":': 'k3x9.3',
};
