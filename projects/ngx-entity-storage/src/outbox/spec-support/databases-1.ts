// What release 0.2.0 stores beside the journal. Never edit it. The browser has crashed during an
// upload: localStorage has gone back to the first try of a create, which has since been made.

const CREATE_KEY = '@nes/outbox:0hpdl4ww1eg-f552578a';
const UPLOAD_KEY = '@nes/outbox:0hpdl4x22zs-d8ee394d';
const CREATE_TEXT =
  '{"format":1,"method":"POST","url":"/api/widgets","entityId":"tmp-daf29399f766d85ceaeb66513a443a6d","body":{"name":"bolt"},"idKey":"id","store":"widgets","rev":1,"state":"pending","key":"7c67cfd0-081b-4f1b-8d87-8962b7426676","attempts":1}';

export const STORED_AT = 1798111755875;

export const LOCAL_1: Record<string, string> = {
  '@nes/marker': '4834cdb9d799:1798111754953:915b57',
  [CREATE_KEY]: CREATE_TEXT,
};

export const LEDGER_1 = [
  // The lease, where there are no Web Locks.
  { key: '@nes/outbox:', at: 1798111755875, holder: 'e718ec14b3c443a4' },
  {
    key: CREATE_KEY,
    at: 1798111755599,
    entry: {
      method: 'POST',
      url: '/api/widgets',
      entityId: 'tmp-daf29399f766d85ceaeb66513a443a6d',
      body: { name: 'bolt' },
      idKey: 'id',
      store: 'widgets',
      id: '0hpdl4ww1eg-f552578a',
      rev: 3,
      key: '7c67cfd0-081b-4f1b-8d87-8962b7426676',
      attempts: 1,
      realId: 7,
      item: { id: 7, name: 'bolt' },
      state: 'done',
      sentAt: 1798111755534,
    },
  },
];

export const CRASH_LOG_1 = [
  {
    key: CREATE_KEY,
    text: CREATE_TEXT,
    at: 1798111754953,
    marker: { id: '4834cdb9d799', time: 1798111754953, stamp: '915b57' },
  },
  {
    key: UPLOAD_KEY,
    text: '{"format":2,"isAction":true,"method":"PUT","url":"/api/drawings/1","payload":{"fileName":"bolt.svg","type":"image/svg+xml","size":9},"entityId":"","idKey":"id","store":"","rev":0,"state":"pending","key":"ae10d35d-adb5-4eb0-855e-cdef0964b905","files":{"key":"3cefb85cb437d671dddbd2288df70aca","body":"blob"}}',
    at: 1798111755002,
    marker: { id: '4834cdb9d799', time: 1798111755002, stamp: '88763f' },
  },
];

export const FILES_1 = [
  {
    key: '3cefb85cb437d671dddbd2288df70aca',
    namespace: '',
    markerId: '4834cdb9d799',
    storedAt: 1798111754990,
    blobs: [new File(['A drawing'], 'bolt.svg', { type: 'image/svg+xml' })],
  },
];
