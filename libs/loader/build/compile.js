import { join, normalize } from 'node:path';
import ts from 'typescript';

const ENTRY_POINTS = ['index', 'node', 'opentelemetry', 'redis'];

/** Gives the text of each compiled file by its path, and the names that the core exports. */
export function compile(project, outDir) {
  const { config } = ts.readConfigFile(join(project, 'tsconfig.json'), ts.sys.readFile);
  const sources = ENTRY_POINTS.map((name) => join(project, 'src', `${name}.ts`));
  const program = ts.createProgram(sources, {
    ...ts.parseJsonConfigFileContent(config, ts.sys, project).options,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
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
  const { diagnostics } = program.emit(undefined, (path, text) => files.set(normalize(path), text));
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
