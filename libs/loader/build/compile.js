import { join, normalize } from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS } from './entry-points.js';

/** These tell users nothing, and a project that targets ES5 refuses `#private`. */
const PRIVATE_DECLARATION = /^ *(#private|private (readonly )?_\w+);\n/gm;

/** Gives the text of each compiled module and declaration by its path, and the names that the index exports. */
export function compile(project, outDir) {
  const { config } = ts.readConfigFile(join(project, 'tsconfig.json'), ts.sys.readFile);
  const sources = ENTRY_POINTS.map((name) => join(project, 'src', `${name}.ts`));
  const program = ts.createProgram(sources, {
    ...ts.parseJsonConfigFileContent(config, ts.sys, project).options,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    verbatimModuleSyntax: false,
    declaration: true,
    stripInternal: true,
    noEmit: false,
    noEmitOnError: true,
    rootDir: join(project, 'src'),
    outDir,
  });

  const files = new Map();
  const write = (path, text) => files.set(normalize(path), text.replace(PRIVATE_DECLARATION, ''));
  const { diagnostics } = program.emit(undefined, write);
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
  return { files, exported: listExports(program, sources[0]) };
}

function listExports(program, path) {
  const checker = program.getTypeChecker();
  const symbols = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
    .filter(({ name }) => name !== 'default');
  const isType = ({ declarations }) => declarations.every(ts.isTypeOnlyExportDeclaration);
  return {
    values: symbols.filter((symbol) => !isType(symbol)).map(({ name }) => name),
    types: symbols.filter(isType).map(({ name }) => name),
  };
}
