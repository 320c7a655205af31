// Installs what the workbench tests need, where it is missing.
import { installBrowser } from './browser.mjs';
import { installServer, installWebWorkbench } from './downloads.mjs';

installBrowser();
installServer();
installWebWorkbench();
