import { readdirSync, readFileSync } from "node:fs";
import type { Command } from "commander";
import { choice } from "../../lib/input/fields.ts";
import { validate } from "../../lib/input/validate.ts";
import { examples } from "../options.ts";
import { packageFile } from "../package-files.ts";

/** Each sample's path by its name. */
function samples(): Map<string, string> {
  const named = (folder: string, suffix: string) =>
    readdirSync(packageFile(folder)).map((file): [string, string] => [
      file.replace(/\.\w+$/, "") + suffix,
      packageFile(`${folder}/${file}`),
    ]);
  return new Map([...named("events/requests", ""), ...named("events/catalog", ""), ...named("samples", ".csv")]);
}

export function addExample(program: Command): void {
  program
    .command("example")
    .description("print a request, an event or a sample file to start from")
    .argument("[name]", "a job kind or another sample; leave it out for the list")
    .addHelpText("after", examples("shipfold example cycle > request.json", "shipfold example orders.csv > orders.csv"))
    .action((name: string | undefined) => {
      const all = samples();
      const names = [...all.keys()] as [string, ...string[]];
      process.stdout.write(
        name === undefined
          ? `${names.join("\n")}\n`
          : readFileSync(all.get(validate(choice(names), name, "The example"))!),
      );
    });
}
