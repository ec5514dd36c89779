// npm runs this for `npm pack` and for an install from git, which need dist/.
// It also runs after `npm ci`, which only fetches the tools.

if (process.env.npm_command !== "ci") await import("./build.mjs");
