import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { Post } from './post';

@Injectable({ providedIn: 'root' })
export class Posts {
  readonly #http = inject(HttpClient);

  list() {
    return this.#http.get<{ posts: Post[]; total: number }>('/api/posts');
  }

  create(title: string) {
    return this.#http.post('/api/posts', { post: { title } });
  }

  rename(slug: string, title: string) {
    return this.#http.patch(`/api/posts/${slug}`, { post: { title } });
  }

  like(slug: string) {
    return this.#http.post(`/api/posts/${slug}/likes`, {});
  }
}
