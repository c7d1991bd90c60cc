import { Failure } from "../modules/base/failure.js";
import { VERSION } from "../modules/version.js";
import { type Command, UsageError } from "./command.js";

/** Loaded on demand, so that `decode` starts without the server's or the serial port's libraries. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  decode: async () => (await import("./commands/decode.js")).decodeCommand,
  read: async () => (await import("./commands/read.js")).readCommand,
  scan: async () => (await import("./commands/scan.js")).scanCommand,
  configure: async () => (await import("./commands/configure.js")).configureCommand,
  serve: async () => (await import("./commands/serve.js")).serveCommand,
  simulate: async () => (await import("./commands/simulate.js")).simulateCommand,
  backup: async () => (await import("./commands/backup.js")).backupCommand,
  restore: async () => (await import("./commands/restore.js")).restoreCommand,
  report: async () => (await import("./commands/report.js")).reportCommand,
  update: async () => (await import("./commands/update.js")).updateCommand,
};

async function overview(): Promise<string> {
  const lines = ["Usage: tallybus COMMAND [OPTIONS]", ""];
  for (const [name, load] of Object.entries(COMMANDS)) lines.push(`  ${name.padEnd(11)}${(await load()).summary}`);
  return [...lines, "", "tallybus COMMAND --help explains a command."].join("\n");
}

function isHelp(argument: string): boolean {
  return argument === "--help" || argument === "-h";
}

function isWrongCall(error: unknown): boolean {
  return error instanceof UsageError || String((error as NodeJS.ErrnoException).code).startsWith("ERR_PARSE_ARGS");
}

async function main([name = "", ...args]: string[]): Promise<number> {
  if (name === "--version" || name === "help" || isHelp(name)) {
    console.log(name === "--version" ? VERSION : await overview());
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    console.error(`${name ? `There is no command "${name}".` : "Name a command."}\n\n${await overview()}`);
    return 2;
  }
  const command = await COMMANDS[name]!();
  if (args.some(isHelp)) {
    console.log(command.usage);
    return 0;
  }
  try {
    return await command.run(args);
  } catch (error) {
    console.error(Failure.from(error).message);
    if (!isWrongCall(error)) return 1;
    console.error(`\n${command.usage}`);
    return 2;
  }
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === "EPIPE") process.exit(0);
  throw error;
});
process.exitCode = await main(process.argv.slice(2));
