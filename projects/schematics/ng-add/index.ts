import { callRule, chain, type Rule, SchematicsException } from '@angular-devkit/schematics';
import { lastValueFrom } from 'rxjs';
import { type Export, overridesProviders } from './app-sources';
import { findApplication } from './application';
import {
  addHttpClient,
  addInterceptor,
  addOutbox,
  addStorage,
  comesFromLibrary,
  INTERCEPTOR_FEATURE,
  OUTBOX_FEATURES,
  requireRootCall,
  type Step,
} from './providers';
import { PROVIDE_HTTP_CLIENT, PROVIDE_LOCAL_STORAGE, SetUp } from './set-up';

/** The options of schema.json. */
interface NgAddOptions {
  readonly project?: string;
  readonly offlineReads: boolean;
  readonly offlineWrites: boolean;
}

const ABOUT_SAVED_RESPONSES =
  'Answers are kept for the URLs that contain /api/. Change `match` to fit your API, and call ' +
  'SavedResponses.clear() when a user signs out. See docs/existing-app.md in the package.';

/** Adds the library's providers to an application, or changes nothing and says what to add. */
export function ngAdd(options: NgAddOptions): Rule {
  return async (tree, context) => {
    const app = await findApplication(tree, options.project);
    const before = new SetUp(tree, app);
    const rules = stepsFor(options).map(
      (step): Rule =>
        (latest) =>
          step(new SetUp(latest, app)),
    );

    try {
      // Working on a branch leaves no half-made change behind if a later step fails.
      const edited = await lastValueFrom(callRule(chain(rules), tree.branch(), context));
      assertProvided(before, new SetUp(edited, app), options);
      const call = before.findRootCall(PROVIDE_LOCAL_STORAGE);
      if (call && !before.isOwn(call)) {
        context.logger.warn(`"${app.name}" is set up already. ${comesFromLibrary(call)}`);
      }
      if (options.offlineReads) context.logger.info(ABOUT_SAVED_RESPONSES);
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

function stepsFor({ offlineReads, offlineWrites }: NgAddOptions): Step[] {
  const steps = offlineReads || offlineWrites ? [addHttpClient, addStorage] : [addStorage];
  if (offlineReads) steps.push(addInterceptor);
  if (offlineWrites) steps.push(addOutbox);
  return steps;
}

/**
 * Angular's utilities expect `providers` to be written out as an array. Where it is not, they add
 * nothing to an NgModule, and give a standalone app a second `providers` that replaces the first.
 */
function assertProvided(before: SetUp, after: SetUp, { offlineWrites }: NgAddOptions): void {
  requireRootCall(after, PROVIDE_LOCAL_STORAGE);
  const countOverrides = ({ sources }: SetUp): number => sources.filter(overridesProviders).length;
  const lacksHttpClient = offlineWrites && !after.hasHttpClient();
  if (lacksHttpClient || countOverrides(after) > countOverrides(before)) {
    throw new SchematicsException('Its root providers are not written as an array.');
  }
}

function manualSteps(setUp: SetUp, { offlineReads, offlineWrites }: NgAddOptions): string {
  const imports = new Map<string, string[]>();
  const nameOf = ({ name, module }: Export): string => {
    imports.set(module, [...(imports.get(module) ?? []), name]);
    return name;
  };
  const providers: string[] = [];
  if (offlineReads || (offlineWrites && !setUp.hasHttpClient())) {
    const provide = nameOf(PROVIDE_HTTP_CLIENT);
    providers.push(`${provide}(${offlineReads ? INTERCEPTOR_FEATURE(nameOf) : ''})`);
  }
  const provide = nameOf(PROVIDE_LOCAL_STORAGE);
  providers.push(`${provide}(${offlineWrites ? OUTBOX_FEATURES(nameOf) : ''})`);

  return [
    'Add this to the application config or the root NgModule by hand. Where one of these ' +
      'providers is there already, add only its arguments:\n',
    ...[...imports].map(([module, names]) => `  import { ${names.join(', ')} } from '${module}';`),
    `\n  providers: [${providers.join(', ')}]`,
  ].join('\n');
}
