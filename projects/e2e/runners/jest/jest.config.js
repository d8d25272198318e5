import presets from 'jest-preset-angular/presets/index.js';

export default {
  ...presets.createCjsPreset({ tsconfig: '<rootDir>/jest/tsconfig.json' }),
  rootDir: '..',
  roots: ['jest'],
  testMatch: ['**/*.spec.ts'],
};
