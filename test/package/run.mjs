// npm run test:package: the packed library, as its users install, compile and bundle it.
import { checkBrowser } from './browser.mjs';
import { checkInstalling } from './install.mjs';
import { checkMini } from './mini.mjs';
import { install, pack } from './support.mjs';
import { checkToolchains } from './toolchains.mjs';

const tarball = await pack();
const installed = await install('from-pack', tarball);

checkInstalling(tarball, installed);
checkMini(installed);
checkToolchains(installed);
checkBrowser(installed);
