import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { Posts } from './posts';

describe('Posts', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [
        // The testing backend has to come after the real one.
        provideHttpClient(),
        provideHttpClientTesting(),
      ],
    });
  });

  it('lists the posts with their total', () => {
    let total: number | undefined;
    TestBed.inject(Posts)
      .list()
      .subscribe((page) => (total = page.total));
    TestBed.inject(HttpTestingController).expectOne('/api/posts').flush({ posts: [], total: 7 });
    expect(total).toBe(7);
  });
});
