export type { ParamsContext } from './resource-api';
export {
  type InfiniteResource,
  infiniteResource,
  type InfiniteResourceOptions,
} from './infinite-resource';
