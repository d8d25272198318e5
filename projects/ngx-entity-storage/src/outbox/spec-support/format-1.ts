/** What format 1 of the cache and the outbox stores. Every later release has to open it. */
export const FORMAT_1: Record<string, string> = {
  widgets: '[{"id":1,"name":"bolt"},{"id":42,"name":"pin"}]',
  '@nes/http:"widgets":/api/widgets':
    '[{"request":"?page=2","askedAt":1700000001000,"fetchedAt":1700000002000,"ids":["42"],"hash":"1x9k2p"},{"request":"","askedAt":1699999999000,"fetchedAt":1700000000000}]',
  '@nes/etag:"widgets":1': 'p1zr7 "v1"',
  // Finished, and kept for its real id.
  '@nes/outbox:0gqo0000001-00000001':
    '{"format":1,"method":"POST","url":"/api/widgets","entityId":"tmp-0123456789abcdef0123456789abcdef","idKey":"id","rev":3,"state":"done","store":"widgets","attempts":1,"realId":42,"sentAt":1700000003000}',
  // Accepted, and waiting for its service.
  '@nes/outbox:0gqo0000002-00000002':
    '{"format":1,"method":"POST","url":"/api/widgets","entityId":-8700000000000001,"body":{"name":"cog"},"idKey":"id","rev":2,"state":"sent","store":"widgets","key":"k2","attempts":1,"realId":43,"item":{"id":43,"name":"cog"},"sentAt":1700000004000}',
  // A conflict, with a forced retry that the sender has not carried out yet.
  '@nes/outbox:0gqo0000003-00000003':
    '{"format":1,"method":"PATCH","url":"/api/widgets","entityId":43,"body":{"stock":3},"idKey":"id","rev":2,"state":"failed","store":"widgets","key":"k3","conditional":true,"etag":"\\"old\\"","attempts":1,"lastError":"412","reason":"conflict","status":412,"response":null}',
  '@nes/outbox:0gqo0000005-00000005':
    '{"format":1,"command":"retry","target":"0gqo0000003-00000003","rev":2,"key":"k5","force":true}',
  // Pending after one attempt.
  '@nes/outbox:0gqo0000004-00000004':
    '{"format":1,"method":"PUT","url":"/api/widgets","entityId":42,"body":{"id":42,"name":"new pin"},"idKey":"id","rev":2,"state":"pending","store":"widgets","key":"k4","attempts":1,"lastError":"503","wait":"backoff","until":1700000005000}',
};
