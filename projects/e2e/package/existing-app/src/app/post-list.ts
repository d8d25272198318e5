import { Component, inject } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { Observable } from 'rxjs';
import { Posts } from './posts';

@Component({
  selector: 'app-post-list',
  template: `
    <input #title aria-label="Title" />
    <button (click)="save(posts.create(title.value))">Publish</button>
    @if (page.hasValue()) {
      <h2>{{ page.value().total }} posts</h2>
      @for (post of page.value().posts; track post.slug) {
        <p class="post">{{ post.title }} by {{ post.author }}, {{ post.likes }}</p>
        <button (click)="save(posts.like(post.slug))">Like {{ post.title }}</button>
        <button (click)="save(posts.rename(post.slug, title.value))">
          Rename {{ post.title }}
        </button>
      }
    } @else if (page.error()) {
      <h2>No posts</h2>
    }
  `,
})
export class PostList {
  protected readonly posts = inject(Posts);
  protected readonly page = rxResource({ stream: () => this.posts.list() });

  protected save(write: Observable<unknown>) {
    write.subscribe(() => this.page.reload());
  }
}
