import { Option, type Command } from 'commander';
import type { ImportFlags } from './import-command.js';

/** Each action loads its own code, so that `--help` and the other commands do not pay for it. */
export function registerCatalogCommands(program: Command): void {
  program
    .command('import')
    .description('import a Shopify, WooCommerce or Wix export, or a sheet of titles and prices')
    .argument('<file>', 'a CSV or .xlsx file')
    .option('--dry-run', 'report what would happen, and write nothing')
    .option('--skip-invalid', 'import the good rows of a file that has bad ones')
    .option('--replace', 'hide the products that the file lacks')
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
    .action(async (file: string, flags: ImportFlags) => {
      const { runImport } = await import('./import-command.js');
      await runImport(file, flags);
    });

  program
    .command('export')
    .description("write the catalog as CSV in Shopify's layout")
    .argument('[file]', 'where to write it (default: standard output)')
    .action(async (file: string | undefined) => {
      const { runExport } = await import('./export-command.js');
      await runExport(file);
    });
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
