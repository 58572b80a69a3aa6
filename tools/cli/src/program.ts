import { Argument, Command, Option } from 'commander';

import { serviceNames } from './services/services.js';
import type * as ShopCommands from './shop/shop-commands.js';
import { readVersion } from './version.js';

const settingsHelp = `
Settings are environment variables. The most used ones:
  PANNIER_HOST, PANNIER_PORT  where to listen (127.0.0.1, 4000)
  PANNIER_DATA_DIR            the embedded database and the secrets (.pannier)
  DATABASE_URL                a PostgreSQL server in place of the embedded one
  PANNIER_DEMO                0 starts the default shop empty, without the demo
  PANNIER_CURRENCY            the default shop's currency, in a new database (USD)`;

const composeHelp = `
Each subgraph is NAME=URL, where URL is its GraphQL endpoint. Its schema is
asked from that endpoint, unless --schema names a file or a folder of them.

Examples:
  pannier compose reviews=http://127.0.0.1:4003/graphql -o supergraph.graphql
  pannier compose reviews=http://reviews/graphql --schema reviews=reviews.graphql`;

const shopOption = ['--shop <handle>', 'the shop (default: "default")'] as const;
const expiryOption = [
  '--expires-in <time>',
  'how long it lasts, such as 90s, 15m, 12h or 30d',
  '24h',
] as const;

export function createProgram(): Command {
  const program = new Command('pannier')
    .description('An online shop: a storefront, admin pages and a GraphQL API, on PostgreSQL.')
    .version(readVersion(), '-v, --version', 'print the version')
    .showHelpAfterError('Run "pannier --help" to see the commands.')
    .addHelpText('after', settingsHelp);

  registerServiceCommands(program);
  registerCatalogCommands(program);
  registerShopCommands(program);
  registerDatabaseCommands(program);
  return program;
}

function registerServiceCommands(program: Command): void {
  program
    .command('start')
    .description('run the whole shop: the database and all three services')
    .action(lazy(async () => (await import('./start/start-command.js')).runStart));

  program
    .command('serve')
    .description('run one service: gateway, product or cart')
    .addArgument(new Argument('<service>', 'the service to run').choices(serviceNames))
    .option('--supergraph <file>', "the gateway's schema, which it reads again on SIGHUP")
    .action(lazy(async () => (await import('./services/serve-command.js')).runServe));

  program
    .command('admin')
    .description('print a link that signs in to the admin pages')
    .option(...shopOption)
    .option('--operator', 'sign in as an admin of every shop')
    .option(...expiryOption)
    .action(lazy(async () => (await import('./admin/admin-command.js')).runAdmin));

  program
    .command('token')
    .description('print a signed token for a customer, an admin or the operator')
    .option('--admin', 'give it the admin role')
    .addOption(new Option('--operator', 'make it an admin of every shop').conflicts('shop'))
    .option('--shop <handle>', 'its one shop (default: "default" for an admin, all for a customer)')
    .option('--sub <id>', 'whom it stands for (default: the name of its role)')
    .option('--scope <scopes>', 'its scopes, with spaces between them, for @requiresScopes')
    .option(...expiryOption)
    .action(lazy(async () => (await import('./token/token-command.js')).runToken));

  program
    .command('compose')
    .description("compose a supergraph of Pannier's subgraphs and your own")
    .argument('[subgraph...]', 'NAME=URL')
    .option('--schema <name=path>', "a subgraph's schema (repeatable)", append)
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .addHelpText('after', composeHelp)
    .action(lazy(async () => (await import('./compose/compose-command.js')).runCompose));
}

function registerCatalogCommands(program: Command): void {
  program
    .command('import')
    .description("import another platform's export, a sheet of products, or new prices and stock")
    .argument('<file>', 'a CSV or .xlsx file')
    .option(...shopOption)
    .option('--dry-run', 'report what would happen, and write nothing')
    .option('--skip-invalid', 'import the good rows of a file that has bad ones')
    .option('--replace', 'hide the products that the file lacks')
    .option('--update', 'only set the prices and stock of SKUs, by their codes')
    .option('--ignore-currency', "take amounts in another currency as the shop's, unconverted")
    .option('--map <header=field>', 'say what a column holds (repeatable)', append)
    .addOption(
      new Option(
        '--decimal <mark>',
        'the decimal mark, where 1,299 could be read two ways',
      ).choices(['point', 'comma']),
    )
    .option('--encoding <name>', 'the encoding of a text file, such as windows-1250')
    .option('--sheet <name>', 'the tab of a workbook')
    .option('--json', 'print the report as JSON')
    .action(lazy(async () => (await import('./catalog/import-command.js')).runImport));

  program
    .command('export')
    .description("write the catalog as CSV in Shopify's layout")
    .argument('[file]', 'where to write it (default: standard output)')
    .option(...shopOption)
    .action(lazy(async () => (await import('./catalog/export-command.js')).runExport));
}

function registerShopCommands(program: Command): void {
  const shop = program.command('shop').description('create, list, close, open and remove shops');
  const commands = (): Promise<typeof ShopCommands> => import('./shop/shop-commands.js');

  shop
    .command('create')
    .description('create an empty shop, which is served at once')
    .argument(
      '<handle>',
      'its name in tokens and host names: lowercase letters, digits and hyphens',
    )
    .requiredOption('--name <name>', 'the name that shoppers see')
    .requiredOption('--currency <code>', 'its currency, such as EUR, which never changes')
    .option('--domain <host>', 'a host name that leads to it (repeatable)', append)
    .action(lazy(async () => (await commands()).runCreate));

  shop
    .command('list')
    .description('print the handle, state, currency, name and domains of each shop')
    .action(lazy(async () => (await commands()).runList));

  shop
    .command('close <handle>')
    .description('answer only its admins and the operator')
    .action(lazy(async () => (await commands()).runClose));

  shop
    .command('open <handle>')
    .description('answer everyone again')
    .action(lazy(async () => (await commands()).runOpen));

  shop
    .command('remove <handle>')
    .description("erase a closed shop's catalog, carts and orders")
    .option('--cart-database <url>', "the cart service's database, if it has its own")
    .action(lazy(async () => (await import('./shop/remove-command.js')).runRemove));
}

function registerDatabaseCommands(program: Command): void {
  program
    .command('backup')
    .description('write all data of all shops as SQL, whether or not Pannier is running')
    .argument('[file]', 'where to write it (default: standard output)')
    .action(lazy(async () => (await import('./backup/backup-command.js')).runBackup));

  program
    .command('restore')
    .description('load a backup into the embedded database, or into DATABASE_URL')
    .argument('<file>', 'a backup, or - for standard input')
    .option('--replace', 'delete the shops that the database holds')
    .action(lazy(async () => (await import('./backup/restore-command.js')).runRestore));

  program
    .command('reset')
    .description('erase all shops, after asking, and perhaps begin an empty one of your own')
    .option('--name <name>', 'its name')
    .option('--currency <code>', 'its currency, such as EUR, which never changes')
    .option('-y, --yes', 'do not ask')
    .action(lazy(async () => (await import('./reset/reset-command.js')).runReset));
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Each action loads its own code, so that no command pays for the others. */
function lazy<Given extends unknown[]>(
  load: () => Promise<(...given: Given) => Promise<void>>,
): (...given: Given) => Promise<void> {
  return async (...given) => (await load())(...given);
}
