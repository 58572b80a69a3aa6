const TYPE_PARAMETERS = 'K, V, C = K, Context = unknown, KeyContext = unknown';

/** The files that `import` and `require` open, by name. */
export function entryPoints({ values, types }) {
  const others = [...values, ...types].filter((name) => name !== 'DataLoader').join(', ');
  return {
    'index.js': lines(
      `export { ${values.join(', ')}, DataLoader as default } from './lib/index.js';`,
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
      `import { DataLoader as Loader, ${others} } from './lib/index.js';`,
      `declare class DataLoader<${TYPE_PARAMETERS}> extends Loader<K, V, C, Context, KeyContext> {}`,
      `declare namespace DataLoader {`,
      `  export { Loader as DataLoader, Loader as default, ${others} };`,
      `}`,
      `export = DataLoader;`,
    ),
  };
}

function lines(...texts) {
  return `${texts.join('\n')}\n`;
}
