import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runNode } from './run-node.mjs';

const NG = '../../../node_modules/@angular/cli/bin/ng.js';
const JEST = 'node_modules/jest/bin/jest.js';
const MOCHA = 'node_modules/mocha/bin/mocha.js --require ngx-entity-storage/fake/auto';

const KARMA_SUMMARY = /Executed (\d+) of \1 SUCCESS/;
const SUMMARY = /Tests:? +(\d+) passed/;
const MOCHA_SUMMARY = /(\d+) passing/;

// The least number of specs shows that the runner found them, also those that come from the docs.
const RUNS = [
  ['Jasmine without zone.js', `${NG} run runners:jasmine`, KARMA_SUMMARY, 34],
  ['Jasmine with zone.js', `${NG} run runners:zone`, KARMA_SUMMARY, 80],
  ['Jasmine with ng-mocks', `${NG} run runners:ng-mocks`, KARMA_SUMMARY, 7],
  ['Vitest with TestBed, through the Angular CLI', `${NG} run runners:vitest`, SUMMARY, 16],
  ['Vitest without globals', 'node_modules/vitest/vitest.mjs run no-globals', SUMMARY, 2],
  ['Jest with jest-preset-angular', `${JEST} -c jest/jest.config.js`, SUMMARY, 3],
  [
    'Jest on native modules',
    `--experimental-vm-modules ${JEST} -c jest/native-modules.config.js`,
    SUMMARY,
    1,
  ],
  ['Mocha with chai-spies', `${MOCHA} mocha/chai-spies.spec.js`, MOCHA_SUMMARY, 1],
  ['Mocha with sinon', `${MOCHA} mocha/sinon.spec.js`, MOCHA_SUMMARY, 2],
];

for (const [name, command, summary, leastCount] of RUNS) {
  test(name, () => {
    const output = runNode(command.split(' '));
    assert.ok(Number(summary.exec(output)?.[1]) >= leastCount, output);
  });
}

test("the typings compile without any framework's types, and with Jest's", () => {
  for (const project of ['.', 'jest']) {
    assert.equal(runNode(['node_modules/typescript/bin/tsc', '--noEmit', '-p', project]), '');
  }
});
