import { constructionFeature } from '../features/construction/feature.js';
import { ruleGuard } from '../integrations/class-validator/guard.js';
import { install } from '../metadata/feature.js';

// The features that every entry point has.
install(constructionFeature);
install(ruleGuard("Add import 'embody/mini/rules'"));
