export default {
  '/api': {
    target: `http://127.0.0.1:${process.env.API_PORT ?? 4201}`,
    // The dev server's own answer to a stopped API is 500, which blames the request: the outbox
    // gives a write up after five of those. 502 is an outage, and is retried for as long as it lasts.
    configure(proxy) {
      proxy.on('error', (_error, _request, response) => {
        if ('writeHead' in response && !response.headersSent) response.writeHead(502).end();
      });
    },
  },
};
