// The package's entry under Node.

import { moduleOnDisk, readRecording } from "./core/disk.js";
import { usePlatform } from "./library/runtime.js";

usePlatform({ module: moduleOnDisk, files: readRecording });

export * from "./library/index.js";
