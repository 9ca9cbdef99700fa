/**
 * Importing this makes class-transformer's and class-validator's own functions those of
 * `embody/compat`, for every package in the process. It has no exports.
 * @module embody/register
 */
import './compat.js';
import { watchForOtherCopies } from './integrations/compat/other-copies.js';
import { register } from './integrations/compat/register.js';
import { checkRegistered } from './integrations/compat/self-check.js';

register();
checkRegistered();
watchForOtherCopies();
