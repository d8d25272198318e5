import { callRule, type Rule, SchematicsException } from '@angular-devkit/schematics';
import { readWorkspace, type WorkspaceDefinition } from '@schematics/angular/utility';
import { lastValueFrom } from 'rxjs';
import type ts from 'typescript';
import { findCall, overridesProviders, readSources } from './app-sources';
import {
  addStorage,
  addStorageWithOutbox,
  PROVIDE_LOCAL_STORAGE,
  providesHttpClient,
} from './providers';

/** The options of schema.json. */
interface NgAddOptions {
  readonly project?: string;
  readonly offlineWrites: boolean;
}

interface Application {
  readonly name: string;
  readonly sourceRoot: string;
}

/** Adds the library's providers to an application, or changes nothing and says what to add. */
export function ngAdd(options: NgAddOptions): Rule {
  return async (tree, context) => {
    const app = chooseApplication(await readWorkspace(tree), options.project);
    const before = readSources(tree, app.sourceRoot);
    const addProviders = options.offlineWrites ? addStorageWithOutbox : addStorage;

    try {
      // Working on a branch leaves no half-made change behind if a later step fails.
      const rule = addProviders(app.name, before);
      const edited = await lastValueFrom(callRule(rule, tree.branch(), context));
      assertProvided(before, readSources(edited, app.sourceRoot), options);
      return () => edited;
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      context.logger.warn(
        `Could not add the providers to "${app.name}", so nothing was changed: ${reason}\n\n` +
          manualSteps(before, options),
      );
      return undefined;
    }
  };
}

function chooseApplication(workspace: WorkspaceDefinition, name: string | undefined): Application {
  const applications = [...workspace.projects]
    .filter(([, project]) => project.extensions['projectType'] === 'application')
    .map(([name, { root, sourceRoot }]) => ({ name, sourceRoot: sourceRoot ?? `${root}/src` }));
  if (!applications.length) throw new SchematicsException('This workspace has no application.');

  const candidates = applications.filter((app) => name === undefined || app.name === name);
  if (candidates.length === 1) return candidates[0];

  const problem = name ? `There is no application "${name}".` : 'There are several applications.';
  const names = applications.map((app) => app.name).join(', ');
  throw new SchematicsException(`${problem} Give --project one of: ${names}.`);
}

/**
 * Angular's utilities expect `providers` to be written out as an array. Where it is not, they add
 * nothing to an NgModule, and give a standalone app a second `providers` that replaces the first.
 */
function assertProvided(
  before: readonly ts.SourceFile[],
  after: readonly ts.SourceFile[],
  { offlineWrites }: NgAddOptions,
): void {
  const lacksStorage = !findCall(after, PROVIDE_LOCAL_STORAGE);
  const lacksHttpClient = offlineWrites && !providesHttpClient(after);
  const overrides =
    after.filter(overridesProviders).length > before.filter(overridesProviders).length;
  if (lacksStorage || lacksHttpClient || overrides) {
    throw new SchematicsException('Its root providers are not written as an array.');
  }
}

function manualSteps(sources: readonly ts.SourceFile[], { offlineWrites }: NgAddOptions): string {
  const imports: string[] = [];
  const providers: string[] = [];
  if (offlineWrites && !providesHttpClient(sources)) {
    imports.push(`import { provideHttpClient } from '@angular/common/http';`);
    providers.push('provideHttpClient()');
  }
  if (offlineWrites) {
    imports.push(`import { provideLocalStorage, withOutbox } from 'ngx-entity-storage';`);
    providers.push('provideLocalStorage(withOutbox())');
  } else {
    imports.push(`import { provideLocalStorage } from 'ngx-entity-storage';`);
    providers.push('provideLocalStorage()');
  }
  return [
    'Add this to the application config or the root NgModule by hand:\n',
    ...imports.map((line) => `  ${line}`),
    `\n  providers: [${providers.join(', ')}]`,
  ].join('\n');
}
