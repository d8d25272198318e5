import { use } from 'chai';
import spies from 'chai-spies';
import { fillStorage } from 'ngx-entity-storage/fake';

const { expect, spy } = use(spies);

afterEach(() => {
  spy.restore();
  localStorage.clear();
});

it('spies on localStorage alone, then fills it', () => {
  spy.on(localStorage, 'setItem');

  localStorage.setItem('a', '1');
  sessionStorage.setItem('b', '2');
  expect(localStorage.setItem).to.have.been.called.once.with.exactly('a', '1');
  expect({ ...localStorage }).to.deep.equal({ a: '1' });

  fillStorage();
  expect(() => localStorage.setItem('a', '12')).to.throw(/exceeded the quota/);
});
