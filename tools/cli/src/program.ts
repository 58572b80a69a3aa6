import { Argument, Command } from 'commander';

import type { RestoreFlags } from './backup/restore-command.js';
import { registerCatalogCommands } from './catalog/index.js';
import type { ComposeFlags } from './compose/compose-command.js';
import type { ServeFlags } from './services/serve-command.js';
import { type ServiceName, serviceNames } from './services/services.js';
import type { TokenFlags } from './token/token-command.js';
import { readVersion } from './version.js';

const settingsHelp = `
Settings are environment variables. The most used ones:
  PANNIER_HOST, PANNIER_PORT  where to listen (127.0.0.1, 4000)
  PANNIER_DATA_DIR            the embedded database and the secrets (.pannier)
  DATABASE_URL                a PostgreSQL server in place of the embedded one
  PANNIER_DEMO                0 starts a new shop empty, without the demo
  PANNIER_CURRENCY            a new shop's currency (USD)`;

const composeHelp = `
Each subgraph is NAME=URL, where URL is its GraphQL endpoint. Its schema is
asked from that endpoint, unless --schema names a file or a folder of them.

Examples:
  pannier compose reviews=http://127.0.0.1:4003/graphql -o supergraph.graphql
  pannier compose reviews=http://reviews/graphql --schema reviews=reviews.graphql`;

/** Each action loads its own code, so that no command pays for the others. */
export function createProgram(): Command {
  const program = new Command('pannier')
    .description('A storefront API: a GraphQL gateway over a product and a cart service.')
    .version(readVersion(), '-v, --version', 'print the version')
    .showHelpAfterError('Run "pannier --help" to see the commands.')
    .addHelpText('after', settingsHelp);

  registerServiceCommands(program);
  registerCatalogCommands(program);
  registerBackupCommands(program);
  return program;
}

function registerServiceCommands(program: Command): void {
  program
    .command('start')
    .description('run the whole shop: the database and all three services')
    .action(async () => {
      const { runStart } = await import('./start/start-command.js');
      await runStart();
    });

  program
    .command('serve')
    .description('run one service: gateway, product or cart')
    .addArgument(new Argument('<service>', 'the service to run').choices(serviceNames))
    .option('--supergraph <file>', "the gateway's schema, which it reads again on SIGHUP")
    .action(async (name: ServiceName, flags: ServeFlags) => {
      const { runServe } = await import('./services/serve-command.js');
      await runServe(name, flags);
    });

  program
    .command('token')
    .description('print a signed token for a customer or an admin')
    .option('--admin', 'give it the admin role')
    .option('--sub <id>', 'whom it stands for (default: "customer" or "admin")')
    .option('--scope <scopes>', 'its scopes, with spaces between them, for @requiresScopes')
    .option('--expires-in <time>', 'how long it lasts, such as 90s, 15m, 12h or 30d', '24h')
    .action(async (flags: TokenFlags) => {
      const { runToken } = await import('./token/token-command.js');
      await runToken(flags);
    });

  program
    .command('compose')
    .description("compose a supergraph of Pannier's subgraphs and your own")
    .argument('[subgraph...]', 'NAME=URL')
    .option('--schema <name=path>', "a subgraph's schema (repeatable)", append)
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .addHelpText('after', composeHelp)
    .action(async (subgraphs: string[], flags: ComposeFlags) => {
      const { runCompose } = await import('./compose/compose-command.js');
      await runCompose(subgraphs, flags);
    });
}

function registerBackupCommands(program: Command): void {
  program
    .command('backup')
    .description("write all of the shop's data as SQL, whether or not it is running")
    .argument('[file]', 'where to write it (default: standard output)')
    .action(async (file: string | undefined) => {
      const { runBackup } = await import('./backup/backup-command.js');
      await runBackup(file);
    });

  program
    .command('restore')
    .description('load a backup into the embedded database, or into DATABASE_URL')
    .argument('<file>', 'a backup, or - for standard input')
    .option('--replace', 'delete the shop that the database holds')
    .action(async (file: string, flags: RestoreFlags) => {
      const { runRestore } = await import('./backup/restore-command.js');
      await runRestore(file, flags);
    });
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
