import './mapper/install-base.js';

export * from './mapper/common.js';
export * from './mapper/functions.js';
