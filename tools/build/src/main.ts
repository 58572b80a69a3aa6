/** Runs the build steps that are named as arguments. Nx knows their order and caches them. */
const steps: Record<string, () => Promise<void>> = {
  types: async () => (await import('./resolver-types.js')).generateResolverTypes(),
  supergraph: async () => (await import('./supergraph.js')).generateSupergraph(),
  graphiql: async () => (await import('./graphiql.js')).bundleGraphiql(),
  admin: async () => (await import('./admin.js')).bundleAdmin(),
  compile: async () => (await import('./compile.js')).compile(),
};

for (const name of process.argv.slice(2)) {
  const step = steps[name];
  if (!step)
    throw new Error(`There is no build step "${name}". Try: ${Object.keys(steps).join(', ')}.`);
  await step();
}
