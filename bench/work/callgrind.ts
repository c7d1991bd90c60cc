import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../scripts/firmware/tools.js";

/** Instructions by the name of the C function that executed them. */
export type Profile = Map<string, number>;

/** Runs the simulator under Valgrind's Callgrind, and counts the instructions of the firmware's library alone. */
export class Callgrind {
  /** Starts the simulator in place of the usual command. */
  readonly command: [loader: string, library: string];
  readonly #folder: string;
  #dumps = 0;

  constructor([loader, library]: [loader: string, library: string], folder: string) {
    const script = join(folder, "callgrind.sh");
    const options = `--quiet --tool=callgrind --instr-atstart=no --compress-strings=no --compress-pos=no`;
    const files = `--vgdb-prefix="${folder}/vgdb" --callgrind-out-file="${folder}/callgrind.out"`;
    writeFileSync(
      script,
      `#!/bin/sh\nPATH="${process.env.PATH}" exec valgrind ${options} ${files} "${loader}" "$@"\n`,
      {
        mode: 0o700,
      },
    );
    this.command = [script, library];
    this.#folder = folder;
  }

  async measure(work: () => Promise<unknown>): Promise<Profile> {
    if (!this.#dumps) await this.#send("instrumentation", "on");
    await this.#send("zero");
    await work();
    await this.#send("dump");
    return parseDump(readFileSync(join(this.#folder, `callgrind.out.${++this.#dumps}`), "utf8"), this.command[1]);
  }

  #send(...command: string[]): Promise<string> {
    return run("vgdb", [`--vgdb-prefix=${this.#folder}/vgdb`, "--max-invoke-ms=0", ...command]);
  }
}

/** The format is in Valgrind's manual. The line after `calls=` repeats what the called function cost. */
function parseDump(dump: string, library: string): Profile {
  const profile: Profile = new Map();
  let object = "";
  let name = "";
  let previous = "";
  for (const line of dump.split("\n")) {
    if (line.startsWith("ob=")) object = line.slice("ob=".length);
    else if (line.startsWith("fn=")) name = line.slice("fn=".length).replace(/'\d+$/, "");
    else if (object === library && /^\d/.test(line) && !previous.startsWith("calls=")) {
      profile.set(name, (profile.get(name) ?? 0) + Number(line.split(" ")[1] ?? 0));
    }
    previous = line;
  }
  if (!profile.size) throw new Error(`Callgrind counted nothing in ${library}.`);
  return profile;
}
