export const ENTRY_POINTS = ['index', 'node', 'opentelemetry', 'redis'];

const TYPE_PARAMETERS = 'K, V, C = K, Context = unknown, KeyContext = unknown';

/** The files that `import` and `require` open, by name. */
export function entryPoints({ values, types }) {
  const others = values.filter((name) => name !== 'DataLoader').join(', ');
  const plainTypes = types.filter((name) => name !== 'BatchLoadFn').join(', ');
  return {
    'index.js': lines(
      `export { DataLoader, DataLoader as default } from './lib/core.js';`,
      `export { ${others} } from './lib/index.js';`,
    ),
    'index.d.ts': lines(
      `export * from './lib/index.js';`,
      `export { DataLoader as default } from './lib/index.js';`,
    ),

    // As with npm `dataloader`, `require` gives the class. The other exports are its properties.
    'index.cjs': lines(
      `const library = require('./lib/index.js');`,
      `module.exports = Object.assign(library.DataLoader, library);`,
    ),
    'index.d.cts': lines(
      `import { DataLoader as Loader, ${others}, ${plainTypes} } from './lib/index.js';`,
      `declare class DataLoader<${TYPE_PARAMETERS}> extends Loader<K, V, C, Context, KeyContext> {}`,
      `declare namespace DataLoader {`,
      `  export { Loader as DataLoader, Loader as default, ${others}, ${plainTypes} };`,
      // It stands for npm `dataloader`'s type too, which is called with the keys alone.
      `  export type BatchLoadFn<K, V, Env = any> = (keys: readonly K[], ...env: unknown extends Env ? [env?: Env] : [env: Env]) => PromiseLike<ArrayLike<Outcome<V>>>;`,
      `}`,
      `export = DataLoader;`,
    ),
  };
}

function lines(...texts) {
  return `${texts.join('\n')}\n`;
}
