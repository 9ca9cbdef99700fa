import './mapper/install-all.js';

export * from './mapper/common.js';
export { Mapper } from './mapper/mapper.js';
