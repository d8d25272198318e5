import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { root } from '../../../tools/built-package.mjs';
import { packedFile, run } from './new-app.mjs';

describe('the packed file', () => {
  it('passes publint', () => {
    assert.match(run(`npx --no -- publint run "${packedFile}" --strict`, root), /All good/);
  });

  it('passes are-the-types-wrong as an ESM package', () => {
    const output = run(`npx --no -- attw "${packedFile}" --profile esm-only`, root);
    assert.match(output, /ngx-entity-storage\/fake\/auto/);
  });
});
