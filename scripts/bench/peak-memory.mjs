// Loaded into the command, it ends standard error with the most bytes that the process held in memory.

import { existsSync, readFileSync, writeSync } from "node:fs";

const STATUS = "/proc/self/status";

process.on("exit", () => {
  // On Linux, `maxRSS` starts from that of the parent process.
  const own = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  writeSync(2, `\n${1024 * Number(own ?? process.resourceUsage().maxRSS)}\n`);
});
