import jsonServer from 'json-server';
import { once } from 'node:events';

const slugOf = (title) => title.toLowerCase().replace(/\W+/g, '-');

/**
 * Serves the built app and its API until the test ends. Each user has posts of their own. While
 * `isDown`, the API drops every connection.
 */
export async function startSite(t, files) {
  const site = {
    isDown: false,
    users: new Map(),
    posts: [
      { slug: 'bolts', title: 'Bolts', author: 'Ann', likes: 0 },
      { slug: 'nuts', title: 'Nuts', author: 'Bob', likes: 0 },
    ],
  };
  let tokenCount = 0;
  const refuse = (response, status, reason) => response.status(status).json({ errors: [reason] });

  const api = jsonServer
    .create()
    .use((request, _, next) => (site.isDown ? request.socket.destroy() : next()))
    .use(jsonServer.bodyParser)
    .post('/tokens', ({ body }, response) => {
      const token = `${++tokenCount}`;
      site.users.set(`Token ${token}`, body.name);
      response.json({ token });
    })
    .use((request, response, next) => {
      request.user = site.users.get(request.get('Authorization'));
      return request.user ? next() : refuse(response, 401, 'Sign in');
    })
    .param('slug', (request, response, next, slug) => {
      request.post = site.posts.find((post) => post.slug === slug);
      return request.post ? next() : refuse(response, 404, 'No such post');
    })
    .get('/me', ({ user }, response) => response.json({ user: { name: user } }))
    .get('/posts', ({ user }, response) => {
      const posts = site.posts.filter(({ author }) => author === user);
      response.json({ posts, total: posts.length });
    })
    .post('/posts', ({ user, body }, response) => {
      const post = { ...body.post, slug: slugOf(body.post.title), author: user, likes: 0 };
      site.posts.push(post);
      response.status(201).json({ post });
    })
    .get('/posts/:slug', ({ post }, response) => response.json({ post }))
    .patch('/posts/:slug', ({ post, body }, response) => {
      Object.assign(post, body.post, { slug: slugOf(body.post.title) });
      response.json({ post });
    })
    .post('/posts/:slug/likes', ({ post }, response) => {
      if (post.likes > 0) return refuse(response, 422, 'Liked before');
      post.likes++;
      response.json({ post });
    });

  const server = jsonServer
    .create()
    .use('/api', api)
    .use(jsonServer.defaults({ static: files, logger: false }))
    .listen(0, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}/` });
}
