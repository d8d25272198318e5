/** What format 2 of the cache and the outbox adds. Every later release has to open it. */
export const FORMAT_2: Record<string, string> = {
  parts: '[{"id":5,"name":"a"},{"id":6,"name":"b"},{"id":7,"name":"c"},{"id":8,"name":"d"}]',
  '@nes/http:"parts":/api/widgets/1/parts':
    '[{"request":"?page=1","askedAt":1700000003000,"fetchedAt":1700000003500,"ids":["5"],"hash":"1","brought":{"5":"1"},"meta":{"total":3}},{"request":"","askedAt":1700000001000,"fetchedAt":1700000002000,"ids":["6","5"],"hash":"2"},{"request":"!","askedAt":0,"fetchedAt":0,"writtenAt":1700000004000,"created":{"7":1700000004000}}]',
  // Accepted before its service existed, so that its row has not been through fromRow.
  '@nes/outbox:0gqo0000001-00000001':
    '{"format":2,"method":"POST","url":"/api/widgets","entityId":"tmp-0123456789abcdef0123456789abcdef","body":{"name":"c"},"idKey":"id","store":"widgets","service":{"url":"/api/widgets","hasFromRow":true},"rev":2,"key":"k1","attempts":1,"realId":43,"state":"sent","sentAt":1700000005000,"unmapped":{"row":{"id":43,"attributes":{"name":"cog"}},"status":201}}',
  // A conflict of the application at /shop/, and a retry with a new body.
  '@nes/outbox:0gqo0000002-00000002':
    '{"format":2,"method":"PATCH","url":"api/widgets","itemUrl":"api/widgets/{id}/","base":"/shop/","entityId":43,"body":{"stock":1},"payload":{"widget":{"stock":1,"v":null}},"headers":{"Accept":"application/json"},"idKey":"id","versionKey":"v","rowVersion":4,"store":"widgets","rev":2,"key":"k2","attempts":1,"status":422,"state":"failed","reason":"rejected"}',
  '@nes/outbox:0gqo0000005-00000005':
    '{"format":2,"command":"retry","target":"0gqo0000002-00000002","rev":2,"key":"k5","body":{"stock":2},"payload":{"widget":{"stock":2,"v":null}}}',
  // An action, and an upload.
  '@nes/outbox:0gqo0000003-00000003':
    '{"format":2,"isAction":true,"method":"POST","url":"/api/widgets/tmp-0123456789abcdef0123456789abcdef/approve","collectionUrl":"/api/widgets","payload":{"by":"ann"},"entityId":"tmp-0123456789abcdef0123456789abcdef","body":{"stock":9},"idKey":"id","store":"widgets","rev":0,"state":"pending","key":"k3"}',
  '@nes/outbox:0gqo0000004-00000004':
    '{"format":2,"isAction":true,"method":"POST","url":"/api/photos","payload":[{"name":"title","value":"Cog"},{"name":"photo","fileName":"cog.png","type":"image/png","size":5}],"entityId":"","idKey":"id","store":"","rev":0,"state":"pending","key":"k4","files":{"key":"00112233445566778899aabbccddeeff","body":"form"}}',
};
