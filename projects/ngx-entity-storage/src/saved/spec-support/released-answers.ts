/** When the last of `RELEASED_ANSWERS` came. */
export const RELEASED_AT = 1930367169000;

/** What release 0.2.0 stored for `cachedResource`: `/me` twice, one with a ttl, and a 404. */
export const RELEASED_ANSWERS = {
  '@nes/ns:"ann":@nes/row:"ngx-entity-storage.responses":/me':
    '{"@nes":{"order":1930367167000000},"data":{"id":"/me","body":{"name":"Anna"}}}',
  '@nes/ns:"ann":@nes/http:"ngx-entity-storage.responses":responses':
    '[{"request":"//me","askedAt":1930367169000,"fetchedAt":1930367169000,"ids":["/me"],"hash":"iin26m","brought":{"/me":"iin26m"}},{"request":"//gone","askedAt":1930367168000,"fetchedAt":1930367168000,"ids":["/gone"],"hash":"0"},{"request":"//find?q=\\"a\\"","askedAt":1930367168000,"fetchedAt":1930367168000,"ids":["/find?q=\\"a\\""],"hash":"ko2am9","brought":{"/find?q=\\"a\\"":"ko2am9"}}]',
  '@nes/ns:"ann":@nes/row:"ngx-entity-storage.responses":/find?q=\\"a\\"':
    '{"@nes":{"order":1930367168000000,"expires":1930367228000},"data":{"id":"/find?q=\\"a\\"","body":[1,2]}}',
  '@nes/row:"ngx-entity-storage.responses":/version':
    '{"@nes":{"order":1930367168000001},"data":{"id":"/version","body":7}}',
  '@nes/http:"ngx-entity-storage.responses":responses':
    '[{"request":"//version","askedAt":1930367168000,"fetchedAt":1930367168000,"ids":["/version"],"hash":"1hy7glq","brought":{"/version":"1hy7glq"}}]',
};
