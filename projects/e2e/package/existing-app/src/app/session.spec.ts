import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { appConfig } from './app.config';
import { Session } from './session';

describe('Session, behind the real interceptors,', () => {
  it('signs in, and out again on 401', () => {
    TestBed.configureTestingModule({
      providers: [appConfig.providers, provideHttpClientTesting()],
    });
    const [session, http] = [TestBed.inject(Session), TestBed.inject(HttpTestingController)];

    session.signIn('Ann').subscribe();
    http.expectOne('/api/tokens').flush({ token: 't' });
    const me = http.expectOne('/api/me');
    me.flush({ user: { name: 'Ann' } });
    expect([me.request.headers.get('Authorization'), session.user()?.name]).toEqual([
      'Token t',
      'Ann',
    ]);

    session.load().subscribe();
    http.expectOne('/api/me').flush(null, { status: 401, statusText: 'Unauthorized' });
    expect([session.token(), session.user()]).toEqual([null, null]);
    http.verify();
  });
});
