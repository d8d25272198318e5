export { createMemoryStorage } from './src/storage/memory-storage';
