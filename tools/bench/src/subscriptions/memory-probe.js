// Loaded into the gateway, which otherwise collects its garbage when it pleases.
process.on('SIGUSR2', () => {
  globalThis.gc();
  globalThis.gc();
  console.log(`memory ${JSON.stringify(process.memoryUsage())}`);
});
