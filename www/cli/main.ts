// The `ecg-lens` command. It runs the same module as the page.

import { moduleOnDisk, readNamed, readRecording } from "../core/disk.js";
import { textOf } from "../core/files.js";
import { toNotice } from "../core/problem.js";
import { type Handle, openSource, usePlatform } from "../library/runtime.js";
import { type Invocation, parse, UsageError } from "./arguments.js";
import { printError, printLine } from "./terminal.js";

const EXIT_FAILED = 1;
const EXIT_WRONG_CALL = 2;

/** `files` is one file, or a pair. */
async function runOn(files: string[], invocation: Invocation): Promise<boolean> {
  const [file = ""] = files;
  const handles: Handle[] = [];
  try {
    for (const each of files) handles.push(await openSource(each, invocation.fs));
    const [target, ...others] = handles.map(({ id }) => ({ id, ...invocation.selection }));
    const workspace = handles[0]?.workspace;
    if (!workspace || !target) return true;
    const saved = invocation.corrections && (await textOf(await readNamed("", invocation.corrections)));
    const corrections = saved === undefined ? [] : workspace.read_corrections(target, saved);
    invocation.command.run({ ...invocation, file, workspace, target: { ...target, corrections }, others });
    return true;
  } catch (thrown) {
    const error = toNotice(thrown);
    if (error.code === "rate_needed") error.message += " The flag is --fs HZ.";
    if (invocation.json) printLine(JSON.stringify({ file, error }));
    else printError(`${file}: ${error.message} [${error.code}]`);
    return false;
  } finally {
    for (const { workspace, id } of handles) workspace.close(id);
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
  for (const files of invocation.command.takesPair ? [invocation.files] : invocation.files.map((file) => [file])) {
    if (!(await runOn(files, invocation))) status = EXIT_FAILED;
  }
  invocation.command.finish?.();
  return status;
}

process.exitCode = await main(process.argv.slice(2)).catch((thrown) => {
  if (!(thrown instanceof UsageError)) throw thrown;
  printError(`ecg-lens: ${thrown.message}`);
  return EXIT_WRONG_CALL;
});
