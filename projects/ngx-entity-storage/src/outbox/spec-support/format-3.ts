/** What format 3 of the outbox adds. Every later release has to open it. */
export const FORMAT_3: Record<string, string> = {
  widgets: '[{"id":1,"name":"bolt","stock":5}]',
  // A conflict in one field, and a retry that forces it.
  '@nes/outbox:0gqo0000001-00000001':
    '{"format":3,"method":"PUT","url":"/api/widgets","entityId":1,"body":{"id":1,"name":"screw","stock":5},"idKey":"id","store":"widgets","rev":1,"key":"k1","readBack":{"was":{"name":"bolt"}},"coalesce":true,"isFolded":true,"status":409,"response":{"id":1,"name":"pin","stock":4},"lastError":"It was not sent.","state":"failed","reason":"conflict","conflicts":[{"field":"name","was":"bolt","mine":"screw","theirs":"pin"}]}',
  '@nes/outbox:0gqo0000004-00000004':
    '{"format":3,"command":"retry","target":"0gqo0000001-00000001","rev":1,"key":"k4","readBack":{"was":{"name":"bolt"},"forcedFields":["name"]}}',
  // A create whose answer was lost.
  '@nes/outbox:0gqo0000002-00000002':
    '{"format":3,"method":"POST","url":"/api/widgets","entityId":"tmp-0123456789abcdef0123456789abcdef","body":{"name":"cog","ref":"r1"},"idKey":"id","store":"widgets","rev":4,"key":"k2","readBack":{"lookup":{"field":"ref","query":"ref=r1"},"requestHash":7,"mayBeMade":true},"attempts":1,"triesWithoutStatus":2,"failedReads":1,"timeouts":1,"lastError":"The server did not answer.","state":"pending","wait":"offline","until":1700000005000}',
  // An edit of that row.
  '@nes/outbox:0gqo0000003-00000003':
    '{"format":3,"method":"PATCH","url":"/api/widgets","entityId":"tmp-0123456789abcdef0123456789abcdef","body":{"stock":2},"idKey":"id","store":"widgets","rev":0,"key":"k3","readBack":{"was":{"stock":null}},"state":"pending"}',
};
