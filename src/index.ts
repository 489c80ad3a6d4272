export type * from './portfolio/api.js';
