import type { EntityId } from 'ngx-entity-storage';

export interface Project {
  id: EntityId;
  name: string;
  notes: string;
}

export interface Task {
  id: EntityId;
  title: string;
  project?: string;
}
