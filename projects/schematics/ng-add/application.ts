import { SchematicsException, type Tree } from '@angular-devkit/schematics';
import { readWorkspace, type WorkspaceDefinition } from '@schematics/angular/utility';
import { posix } from 'node:path';
import { readText } from './app-sources';

/** An application of the workspace. Its paths start with a slash. */
export interface Application {
  readonly name: string;
  readonly sourceRoot: string;
  readonly mainFile: string;
  readonly tsConfig: string;
  /** The possible entry files of the workspace's libraries, by the name that imports them. */
  readonly libraries: Record<string, string[]>;
}

export async function findApplication(tree: Tree, name: string | undefined): Promise<Application> {
  const workspace = await readWorkspace(tree);
  const [chosenName, { root, sourceRoot, targets }] = choose(workspace, name);
  const sources = sourceRoot ?? `${root}/src`;
  const { browser, main, tsConfig } = targets.get('build')?.options ?? {};
  return {
    name: chosenName,
    sourceRoot: posix.join('/', sources),
    mainFile: posix.join('/', `${browser ?? main ?? `${sources}/main.ts`}`),
    tsConfig: posix.join('/', `${tsConfig ?? 'tsconfig.json'}`),
    libraries: findLibraries(tree, workspace),
  };
}

function projectsOf(workspace: WorkspaceDefinition, type: 'application' | 'library') {
  return [...workspace.projects].filter(([, { extensions }]) => extensions['projectType'] === type);
}

function choose(workspace: WorkspaceDefinition, name: string | undefined) {
  const applications = projectsOf(workspace, 'application');
  if (!applications.length) throw new SchematicsException('This workspace has no application.');

  const candidates = applications.filter(([appName]) => name === undefined || appName === name);
  if (candidates.length === 1) return candidates[0];

  const problem = name ? `There is no application "${name}".` : 'There are several applications.';
  const names = applications.map(([appName]) => appName).join(', ');
  throw new SchematicsException(`${problem} Give --project one of: ${names}.`);
}

/** The CLI points an import of a library at its build, which has no source and may not exist. */
function findLibraries(tree: Tree, workspace: WorkspaceDefinition): Record<string, string[]> {
  const libraries = projectsOf(workspace, 'library').map(([name, { root, sourceRoot }]) => {
    const manifest = JSON.parse(readText(tree, `${root}/package.json`) ?? '{}');
    const folder = posix.join('/', sourceRoot ?? `${root}/src`);
    return [manifest.name ?? name, [`${folder}/public-api.ts`, `${folder}/index.ts`]];
  });
  return Object.fromEntries(libraries);
}
