import { Component, inject } from '@angular/core';
import { PostList } from './post-list';
import { Session } from './session';

@Component({
  selector: 'app-root',
  imports: [PostList],
  template: `
    @if (session.user(); as user) {
      <h1>{{ user.name }}</h1>
      <button (click)="session.signOut()">Sign out</button>
      <app-post-list />
    } @else {
      <h1>Welcome</h1>
      <input #name aria-label="Name" />
      <button (click)="session.signIn(name.value).subscribe()">Sign in</button>
    }
  `,
})
export class App {
  protected readonly session = inject(Session);
}
