// The command line's grammar and help, and its exit codes.
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { Host, RequestFailure } from '../workspace/host';
import type { Installation } from '../workspace/installation';
import { Actions, type Options } from './actions';
import { UsageError } from './arguments';
import { printNote } from './terminal';

const BAD_USE = 2;

const EPILOGUE = `
Examples:
  aliaslens aliases src/list.c:40:9 --workspace
  aliaslens relate src/list.c:40 head 'tail->next'
  aliaslens state src/list.c:40 n 'p->next'
  aliaslens graph src/list.c:append --format svg > append.svg
  aliaslens check src --format sarif > aliaslens.sarif

Lines and columns count from 1. Settings are read from .aliaslens.json in the root.
Exit code: 0 done, nothing found; 1 warnings found; 2 bad use or unreadable input.`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function grammar(installation: Installation): Command {
  const program = new Command('aliaslens')
    .description('Tells which C expressions may alias, and warns where aliasing is a bug.')
    .version(version)
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('Run with --help to see the usage.')
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'aliaslens:')) })
    .exitOverride();

  const analysing = (usage: string, description: string, formats: string[], act: (actions: Actions, operands: never[]) => Promise<void>) => program
    .command(usage)
    .description(description)
    .addOption(new Option('--format <format>', 'the form of the output').choices(formats).default(formats[0]))
    .option('--root <dir>', 'the project folder (default: the nearest with .aliaslens.json, compile flags or .git)')
    .option('-I <dir>', 'add an include folder', collect)
    .option('-D <name[=value]>', 'define a macro', collect)
    .option('--compile-commands <file>', 'the compile_commands.json to take flags from')
    .action(async function (this: Command) {
      const host = new Host(installation, 'command');
      try {
        await act(new Actions(host, this.opts<Options>()), this.processedArgs as never[]);
      } finally {
        host.stop();
      }
    });

  const plain = ['text', 'json'];
  analysing('aliases <file:line:col>', 'list the aliases of the pointer at a place', plain, (actions, [place]) => actions.aliases(place))
    .option('--workspace', 'search every function, not only the enclosing one');
  analysing('relate <file:line[:col]> <left> <right>', 'tell whether two expressions alias just before a statement', plain,
    (actions, [place, left, right]) => actions.relate(place, left, right));
  analysing('state <file:line[:col]> [expression...]', 'show symbolic values just before a statement', plain,
    (actions, [place, expressions]) => actions.state(place, expressions));
  analysing('graph <file:function>', 'print the graph of a function', ['fig', 'dot', 'svg', 'json'], (actions, [target]) => actions.graph(target))
    .addOption(new Option('--stage <stage>', 'the whole body, what callers see of it, or with its callees')
      .choices(['full', 'interface', 'linked']).default('full'));
  analysing('check [path...]', 'report aliasing bugs', [...plain, 'sarif'], (actions, [paths]) => actions.check(paths));
  analysing('stats [path]', 'show sizes, time per phase, and what was skipped and why', plain, (actions, [path]) => actions.stats(path));

  program.command('lsp')
    .description('run the language server')
    .option('--stdio', 'talk over standard input and output (the default)')
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async () => {
      // The worker starts while the protocol's library loads.
      const host = new Host(installation, 'editor');
      (await import('../lsp/server')).serve(host);
    });
  return program;
}

export async function runCommandLine(words: readonly string[], installation: Installation): Promise<void> {
  // A reader such as `head` may stop early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') printNote(`cannot write the output: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? undefined : BAD_USE);
  });
  try {
    await grammar(installation).parseAsync(words, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    if (error instanceof UsageError || error instanceof RequestFailure) printNote(error.message);
    else if (!(error instanceof CommanderError)) printNote(`internal error: ${(error as Error).stack}`);
    process.exitCode = BAD_USE;
  }
}
