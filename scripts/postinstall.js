import { mendGlobalInstall, unlinkTemporaryClone } from './setup/git-install.js';
import { IS_INSTALLED } from './setup/shell.js';
import { setUp } from './setup/steps.js';

// In a checkout, the scripts that need a build make it themselves.
if (IS_INSTALLED) {
  mendGlobalInstall();
  await setUp('run');
} else {
  unlinkTemporaryClone();
}
