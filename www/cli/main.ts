// The `ecg-lens` command. It runs the same module as the page.

import { moduleOnDisk, readRecording } from "../core/disk.js";
import { toNotice } from "../core/problem.js";
import { openSource, usePlatform } from "../library/runtime.js";
import { type Invocation, parse, UsageError } from "./arguments.js";
import { printError, printLine } from "./terminal.js";

const EXIT_FAILED = 1;
const EXIT_WRONG_CALL = 2;

async function runOn(file: string, invocation: Invocation): Promise<boolean> {
  try {
    const handle = await openSource(file, invocation.fs);
    try {
      invocation.command.run({
        ...invocation,
        file,
        workspace: handle.workspace,
        target: { id: handle.id, ...invocation.selection },
      });
    } finally {
      handle.workspace.close(handle.id);
    }
    return true;
  } catch (thrown) {
    const error = toNotice(thrown);
    if (error.code === "rate_needed") error.message += " The flag is --fs HZ.";
    if (invocation.json) printLine(JSON.stringify({ file, error }));
    else printError(`${file}: ${error.message} [${error.code}]`);
    return false;
  }
}

async function main(args: string[]): Promise<number> {
  const invocation = parse(args);
  if (typeof invocation === "string") {
    printLine(invocation);
    return 0;
  }
  usePlatform({ module: moduleOnDisk, files: readRecording });
  let status = 0;
  for (const file of invocation.files) {
    if (!(await runOn(file, invocation))) status = EXIT_FAILED;
  }
  return status;
}

process.exitCode = await main(process.argv.slice(2)).catch((thrown) => {
  if (!(thrown instanceof UsageError)) throw thrown;
  printError(`ecg-lens: ${thrown.message}`);
  return EXIT_WRONG_CALL;
});
