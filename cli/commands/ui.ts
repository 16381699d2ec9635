import type { Command } from "commander";
import { examples, wholeFrom } from "../options.ts";
import { packageFile } from "../package-files.ts";
import { beforeInterrupt } from "../signals.ts";

export function addUi(program: Command): void {
  program
    .command("ui")
    .description("a page on which to drop an export and get the plan; the orders stay in the browser")
    .option("--port <n>", "0 picks a free one", wholeFrom(0, 65535), 8788)
    .addHelpText("after", examples("shipfold ui", "shipfold ui --port 0"))
    .action(async ({ port }: { port: number }) => {
      const { serveFolder } = await import("../local/static-files.ts");
      const folder = packageFile("dist/web");
      const { url, stop } = await serveFolder(folder, port);
      beforeInterrupt(stop, 0);
      process.stderr.write(`serving ${folder}\n`);
      process.stdout.write(`listening on ${url}\n`);
    });
}
