import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runNode } from './run-node.mjs';

const NG = '../../../node_modules/@angular/cli/bin/ng.js';
const JEST = 'node_modules/jest/bin/jest.js';
const MOCHA = 'node_modules/mocha/bin/mocha.js --require ngx-entity-storage/fake/auto';

// The count in each summary shows that the runner found its specs.
const RUNS = [
  ['Jasmine with TestBed', `${NG} run runners:jasmine`, /Executed 1 of 1 SUCCESS/],
  ['Vitest with TestBed, through the Angular CLI', `${NG} run runners:vitest`, /Tests +1 passed/],
  ['Vitest without globals', 'node_modules/vitest/vitest.mjs run no-globals', /Tests +2 passed/],
  ['Jest with jest-preset-angular', `${JEST} -c jest/jest.config.js`, /Tests: +2 passed/],
  [
    'Jest on native modules',
    `--experimental-vm-modules ${JEST} -c jest/native-modules.config.js`,
    /Tests: +1 passed/,
  ],
  ['Mocha with chai-spies', `${MOCHA} mocha/chai-spies.spec.js`, / 1 passing/],
  ['Mocha with sinon', `${MOCHA} mocha/sinon.spec.js`, / 2 passing/],
];

for (const [name, command, summary] of RUNS) {
  test(name, () => assert.match(runNode(command.split(' ')), summary));
}

test("the typings compile without any framework's types, and with Jest's", () => {
  for (const project of ['.', 'jest']) {
    assert.equal(runNode(['node_modules/typescript/bin/tsc', '--noEmit', '-p', project]), '');
  }
});
