import type { ForceJob, ForceOrder, ForceReport } from "../model/force/job";
import { simulate } from "../model/force/simulate";

/** Milliseconds between checks for a newer job, and between intermediate results. */
const slice = 120;

let newest = 0;

async function run(number: number, job: ForceJob): Promise<void> {
  const report = (positions: Float32Array, final: boolean) =>
    self.postMessage({ number, positions, final } satisfies ForceReport, { transfer: [positions.buffer] });
  const ticks = simulate(job);
  for (let pause = performance.now() + slice; number === newest; ) {
    const tick = ticks.next();
    if (tick.done) return report(tick.value, true);
    if (performance.now() < pause) continue;
    if (job.kind === "classic") report(tick.value(), false);
    await new Promise((resolve) => setTimeout(resolve));
    pause = performance.now() + slice;
  }
}

self.onmessage = ({ data: { number, job } }: MessageEvent<ForceOrder>) => {
  newest = number;
  if (job) run(number, job).catch(reportError);
};
