import { stringifyFeature } from '../features/stringify/feature.js';
import { ruleGuard } from '../integrations/class-validator/guard.js';
import { install } from '../metadata/feature.js';

// The features that every entry point has.

install(stringifyFeature);
install(ruleGuard("Add import 'embody/mini/rules'"));
