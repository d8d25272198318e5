import fc from 'fast-check';

/** The choices of one seeded history. */
export class Chance {
  readonly #numbers: number[];

  constructor(seed: number, count: number) {
    this.#numbers = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed, numRuns: count });
    spyOnRandom(() => (this.#numbers[0] % 1000) / 1000);
  }

  below(limit: number) {
    return (this.#numbers.pop() as number) % limit;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length || 1)];
  }

  pickWeighted<T>(choices: readonly [weight: number, T][]) {
    return this.pick<T>(choices.flatMap(([weight, choice]) => Array(weight).fill(choice)));
  }
}

/** Makes the jitter, and the random part of ids, the same whenever a seed is run. */
function spyOnRandom(random: () => number) {
  let state = 1;
  jasmine.getEnv().allowRespy(true);
  spyOn(Math, 'random').and.callFake(random);
  spyOn(crypto, 'getRandomValues').and.callFake(
    (values) =>
      (values as unknown as Uint32Array).map(() => (state = (state * 48271) % 2147483647)) as never,
  );
  jasmine.getEnv().allowRespy(false);
}
