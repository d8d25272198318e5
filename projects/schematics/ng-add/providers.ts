import { noop, type Rule, SchematicsException } from '@angular-devkit/schematics';
import ts from 'typescript';
import { type Export, isCallOf } from './app-sources';
import { addProvider, append, type Code } from './edits';
import {
  OFFLINE_READS_INTERCEPTOR,
  PROVIDE_HTTP_CLIENT,
  PROVIDE_LOCAL_STORAGE,
  type SetUp,
  WITH_INTERCEPTORS,
  WITH_OUTBOX,
  WITH_READ_BACK,
} from './set-up';

/** Adds one thing, unless the application has it. It throws if that is not safe. */
export type Step = (setUp: SetUp) => Rule;

export const OUTBOX_FEATURES: Code = (nameOf) =>
  `${nameOf(WITH_OUTBOX)}(), ${nameOf(WITH_READ_BACK)}()`;
const INTERCEPTOR: Code = (nameOf) =>
  `${nameOf(OFFLINE_READS_INTERCEPTOR)}({ match: ({ url }) => url.includes('/api/') })`;
export const INTERCEPTOR_FEATURE: Code = (nameOf) =>
  `${nameOf(WITH_INTERCEPTORS)}([${INTERCEPTOR(nameOf)}])`;

export const addHttpClient: Step = (setUp) => {
  if (setUp.hasHttpClient()) return noop();
  return addProvider(setUp.app.name, (nameOf) => `${nameOf(PROVIDE_HTTP_CLIENT)}()`);
};

export const addStorage: Step = (setUp) => {
  if (setUp.findRootCall(PROVIDE_LOCAL_STORAGE)) return noop();
  return addProvider(setUp.app.name, (nameOf) => `${nameOf(PROVIDE_LOCAL_STORAGE)}()`);
};

/** An outbox that is there stays as it is, since read-back would change its requests. */
export const addOutbox: Step = (setUp) => {
  if (setUp.findRootCall(WITH_OUTBOX)) return noop();
  const call = ownCall(setUp, PROVIDE_LOCAL_STORAGE);
  return append(call.getSourceFile(), call.arguments, PROVIDE_LOCAL_STORAGE, OUTBOX_FEATURES);
};

/** It goes last, so that the application's error handlers see no outage. */
export const addInterceptor: Step = (setUp) => {
  if (setUp.findRootCall(OFFLINE_READS_INTERCEPTOR)) return noop();
  const call = ownCall(setUp, PROVIDE_HTTP_CLIENT);
  const source = call.getSourceFile();
  const list = interceptorsOf(call.arguments.at(-1));
  if (list) return append(source, list.elements, PROVIDE_HTTP_CLIENT, INTERCEPTOR);
  return append(source, call.arguments, PROVIDE_HTTP_CLIENT, INTERCEPTOR_FEATURE);
};

function interceptorsOf(feature?: ts.Expression): ts.ArrayLiteralExpression | undefined {
  if (!feature || !ts.isCallExpression(feature)) return undefined;
  if (!isCallOf(feature, WITH_INTERCEPTORS)) return undefined;
  return feature.arguments.find(ts.isArrayLiteralExpression);
}

export function requireRootCall(setUp: SetUp, target: Export): ts.CallExpression {
  const call = setUp.findRootCall(target);
  if (call) return call;
  throw new SchematicsException(`Its root providers are no array that takes ${target.name}().`);
}

function ownCall(setUp: SetUp, target: Export): ts.CallExpression {
  const call = requireRootCall(setUp, target);
  if (setUp.isOwn(call)) return call;
  throw new SchematicsException(comesFromLibrary(call));
}

export function comesFromLibrary(call: ts.CallExpression): string {
  const file = call.getSourceFile().fileName.slice(1);
  return `Its ${call.expression.getText()}() comes from ${file}, which other applications may share.`;
}
