import { useMockClock } from '../../http/spec-support/widget-app';
import { simulateColleague } from '../read-back/spec-support/colleague-simulation';
import { simulate } from '../spec-support/simulation';

declare const __karma__: { config: { simulationRuns?: string } };

// For many more: SIMULATION_RUNS=10000 npm run test:unit
const RUNS = Number(__karma__.config.simulationRuns ?? 300);
const BATCH = 20;

describe('The outbox, with three tabs and every mishap,', () => {
  useMockClock();

  it('delivers each write once and in order, for the seeds that reach its rarest states', async () => {
    // A refusal after a lost answer, and a discard on full storage that a stale sender undoes.
    for (const seed of [713, 1363])
      expect(await simulate(seed))
        .withContext(`seed ${seed}`)
        .toEqual([]);
  });

  for (let first = 0; first < RUNS; first += BATCH) {
    it(`delivers each write once and in order, for ${BATCH} seeds from ${first}`, async () => {
      for (let seed = first; seed < first + BATCH; seed++) {
        expect(await simulate(seed))
          .withContext(`seed ${seed}`)
          .toEqual([]);
      }
    });
  }
});

describe('The outbox with withReadBack(), beside a colleague,', () => {
  useMockClock();

  for (let first = 0; first < RUNS / 3; first += BATCH) {
    it(`loses nobody's change and doubles no row, for ${BATCH} seeds from ${first}`, async () => {
      for (let seed = first; seed < first + BATCH; seed++) {
        expect(await simulateColleague(seed))
          .withContext(`seed ${seed}`)
          .toEqual([]);
      }
    });
  }
});
