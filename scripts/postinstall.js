import { IS_INSTALLED } from './setup/shell.js';
import { setUp } from './setup/steps.js';

// In a checkout, the scripts that need a build make it themselves.
if (IS_INSTALLED) await setUp('run');
