import { query, type RealServer } from './real-server';

/** All that a server holds, sorted: `[name, notes]` and `[name of the project, title]`. */
export interface ServerData {
  projects: unknown[][];
  tasks: unknown[][];
}

export async function dataOf(server: RealServer): Promise<ServerData> {
  const read = {
    django: fromSqlite,
    fastapi: fromSqlite,
    rails: fromSqlite,
    odata: fromOData,
    'json-api': fromJsonApi,
    'json-server': fromJsonServer,
  };
  const { projects, tasks } = await read[server.name](server);
  return { projects: projects.sort(), tasks: tasks.sort() };
}

async function fromSqlite(server: RealServer): Promise<ServerData> {
  const tasks = 'SELECT name, title FROM tasks LEFT JOIN projects ON projects.id = project_id';
  return {
    projects: await query(server, 'SELECT name, notes FROM projects'),
    tasks: await query(server, tasks),
  };
}

const get = async (url: string) => (await fetch(url)).json();

async function fromOData({ url }: RealServer): Promise<ServerData> {
  const projects: { name: string; notes: string }[] = (await get(`${url}/odata/Projects?$top=100`))
    .value;
  const tasks: { title: string; project?: { name: string } }[] = (
    await get(`${url}/odata/Tasks?$expand=project`)
  ).value;
  return {
    projects: projects.map(({ name, notes }) => [name, notes]),
    tasks: tasks.map(({ project, title }) => [project?.name, title]),
  };
}

interface JsonApiRow {
  id: string;
  attributes: Record<string, string>;
  relationships: { project: { data: { id: string } | null } };
}

async function allPages(origin: string, path: string): Promise<JsonApiRow[]> {
  const { data, links } = await get(origin + path);
  return links?.next ? [...data, ...(await allPages(origin, links.next))] : data;
}

async function fromJsonApi({ url }: RealServer): Promise<ServerData> {
  const projects: JsonApiRow[] = await allPages(url, '/api/projects');
  const tasks: JsonApiRow[] = await allPages(url, '/api/tasks');
  const parentOf = ({ relationships }: JsonApiRow) =>
    projects.find(({ id }) => id === relationships.project.data?.id);
  return {
    projects: projects.map(({ attributes }) => [attributes['name'], attributes['notes']]),
    tasks: tasks.map((task) => [parentOf(task)?.attributes['name'], task.attributes['title']]),
  };
}

async function fromJsonServer({ url }: RealServer): Promise<ServerData> {
  const projects: { name: string; notes: string }[] = await get(`${url}/api/projects`);
  return { projects: projects.map(({ name, notes }) => [name, notes]), tasks: [] };
}
