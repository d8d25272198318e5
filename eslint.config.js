import js from '@eslint/js';
import angular from 'angular-eslint';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';

const SOURCE = './projects/ngx-entity-storage/src';

/** The folders of the library that each folder may import, besides itself. */
const ALLOWED_IMPORTS = {
  storage: [],
  decoding: ['storage'],
  values: ['decoding', 'storage'],
  store: ['decoding', 'storage'],
  entities: ['store', 'decoding', 'storage'],
  'indexed-db': ['entities', 'store', 'decoding', 'storage'],
  // The two services are named only as the type of the option `store`.
  http: [
    'store',
    'decoding/json',
    'storage',
    'entities/local-storage-entity-service.ts',
    'indexed-db/indexed-db-entity-service.ts',
  ],
  outbox: ['http', 'store', 'decoding/json', 'storage'],
  saved: ['http', 'indexed-db', 'store', 'decoding', 'storage'],
  resources: ['saved', 'http', 'entities', 'store', 'decoding', 'storage'],
  sync: ['resources', 'http', 'store', 'decoding', 'storage'],
};

const importZones = Object.entries(ALLOWED_IMPORTS).map(([folder, allowed]) => ({
  target: `${SOURCE}/${folder}`,
  from: SOURCE,
  except: [folder, ...allowed].map((path) => `./${path}`),
}));

export default defineConfig(
  globalIgnores(['**/dist/', '**/tmp/', '**/.angular/']),
  {
    files: ['**/*.{ts,mts,js,mjs,cjs}'],
    extends: [js.configs.recommended, ts.configs.recommended, ts.configs.stylistic],
    rules: {
      // Scripts run in Node and hand functions to the browser, so they see both sets of globals.
      'no-undef': 'off',
      // Public constants state their type.
      '@typescript-eslint/consistent-generic-constructors': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      'no-restricted-globals': ['error', 'fit', 'fdescribe', 'xit', 'xdescribe'],
    },
  },
  {
    files: ['**/*.ts'],
    extends: [angular.configs.tsRecommended],
    processor: angular.processInlineTemplates,
  },
  {
    files: ['projects/ngx-entity-storage/**/*.ts'],
    ignores: ['**/*.spec.ts', '**/spec-support/**'],
    extends: [importX.flatConfigs.typescript],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'import-x/no-restricted-paths': ['error', { zones: importZones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  {
    files: ['**/*.html'],
    ignores: ['projects/e2e/servers/apps/**'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
);
