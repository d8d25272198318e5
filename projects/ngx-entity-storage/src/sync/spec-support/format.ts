/** What a sync stores in the second page of its second pass. It must stay readable. */
export const STORED_SYNC: Record<string, string> = {
  widgets: '[{"id":1,"name":"w1"},{"id":2,"name":"w2"}]',
  '@nes/http:"widgets":/api/widgets':
    '[{"request":"","askedAt":1930367167000,"fetchedAt":1930367167000},' +
    '{"request":"!","askedAt":0,"fetchedAt":0,"sync":{"params":"limit=1","storeVersion":1,' +
    '"storedCount":2,"loadedCount":1,"endedPasses":1,"position":{' +
    '"query":"limit=1&after=2031-03-04T05:05:07.000Z&page=2","pageNumber":2,' +
    '"startedAt":1930367167000,"since":1930367107000,"beganEmpty":false},' +
    '"wholeAt":1930367167000,"changes":{"query":"after=2031-03-04T05:05:07.000Z","isLink":false}}}]',
};
