import { runPannier, type Environment } from '@pannier/e2e';

/** Node's own account of its peak, which sampling from outside could miss. */
const REPORT_PEAK = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

export interface CommandCost {
  seconds: number;
  peakMegabytes: number;
}

/** Runs the built `pannier` command from its start to its exit. */
export async function timeCommand(args: string[], env: Environment): Promise<CommandCost> {
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const start = performance.now();
  const { code, stderr } = await runPannier(args, { env: { ...env, NODE_OPTIONS } });
  if (code !== 0) throw new Error(`"pannier ${args.join(' ')}" failed: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    peakMegabytes: Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024,
  };
}
