import './mapper/install-rules.js';

export * from './core.js';
