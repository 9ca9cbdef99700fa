import { ruleGuard } from '../integrations/class-validator/guard.js';
import { install } from '../metadata/feature.js';

// The features that every entry point has.

install(ruleGuard("Add import 'embody/mini/rules'"));
