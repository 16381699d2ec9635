import type { Command } from "commander";
import * as z from "zod";
import { InputError } from "../../lib/input/errors.ts";
import { validate } from "../../lib/input/validate.ts";
import { counted } from "../../lib/text/figures.ts";
import { endpointUrl, fetchPatiently, isLoopback } from "../client/transport.ts";
import { readJson } from "../files.ts";
import { examples } from "../options.ts";
import { DEFAULT_PORT } from "./serve.ts";

const text = (error: string) => z.string({ error }).min(1, { error });
const envelope = z.looseObject(
  {
    source: text('Write the sender, such as "catalog".'),
    "detail-type": text('Write the type, such as "Catalog Item Changed".'),
    detail: z.looseObject({}, { error: "Write an object." }),
  },
  { error: "Write an EventBridge event. See shipfold example item-changed." },
);

export function addSend(program: Command): void {
  program
    .command("send")
    .description("put catalog events on the bus of a local server")
    .argument("<events>", "a JSON file with one event or a list, or -")
    .option("--endpoint <url>", "the local server", `http://127.0.0.1:${DEFAULT_PORT}`)
    .addHelpText("after", examples("shipfold example item-changed | shipfold send -"))
    .action(async (path: string, { endpoint }: { endpoint: string }) => {
      if (!isLoopback(endpointUrl(endpoint)))
        throw new InputError("send is for a local server. On AWS, use aws events put-events.");
      const events = [await readJson(path)].flat().map((event) => validate(envelope, event, "The event"));
      for (const { source, "detail-type": DetailType, detail } of events) {
        const Entries = [{ Source: source, DetailType, Detail: JSON.stringify(detail) }];
        const call = {
          method: "POST",
          headers: { "x-amz-target": "AWSEvents.PutEvents" },
          body: JSON.stringify({ Entries }),
        };
        const response = await fetchPatiently(new URL("/", endpoint).href, () => ({ ...call, redirect: "error" }));
        if (response.ok) continue;
        const message = `The bus answered ${response.status}: ${(await response.text()).slice(0, 300)}`;
        throw response.status === 400 || response.status === 413 ? new InputError(message) : new Error(message);
      }
      process.stdout.write(
        `Sent ${counted(events.length, "event")}. Any that are malformed appear at ${new URL("/local/rejected", endpoint)}.\n`,
      );
    });
}
