// The entry point of the `aliaslens` command.
import { runCommandLine } from './cli/commands';
import { installationAt } from './workspace/installation';

void runCommandLine(process.argv.slice(2), installationAt(__dirname));
