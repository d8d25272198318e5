export type { ParamsContext } from './resource-api';
