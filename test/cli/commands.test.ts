import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { close, listen } from "../../cli/local/guard.ts";
import { scratch, shipfold } from "../support/command.ts";
import { ROOT, sampleRequest, TABLE_3_1 } from "../support/samples.ts";

const { folder, at, remove } = scratch();
afterAll(remove);
const run = (line, options) => shipfold(line.split(" "), { cwd: folder, ...options });
const json = async (line) => JSON.parse((await run(`${line} --json`)).stdout);
for (const name of ["orders.csv", "catalog.csv"]) writeFileSync(at(name), readFileSync(join(ROOT, "samples", name)));

/** Sends a request to a stand-in for the service, which answers with `respond`. */
async function runAgainst(respond, { flags = "", env } = {}) {
  const gateway = createServer(respond);
  const input = JSON.stringify(sampleRequest("cycle"));
  const outcome = await run(`run - --endpoint http://127.0.0.1:${await listen(gateway, 0)}${flags}`, { input, env });
  await close(gateway);
  return outcome;
}

describe.concurrent("the command", () => {
  it("tells a planner what to do, in words, and writes a report", async () => {
    const { stdout: input } = await run("example recommend");
    const { code, stdout } = await run("run - --html reports/one.html", { input });
    const sentence =
      "Refill the locker to 53 units. Send the truck when the locker is empty, when 97 orders wait, or when the oldest has waited 8 days.";
    expect([code, stdout.split("\n")[0]]).toEqual([0, sentence]);
    expect(readFileSync(at("reports", "one.html"), "utf8")).toMatch(sentence);
  });

  it("goes from an export to a plan and its replay in three steps", async () => {
    const fit = await run("fit orders.csv --out fitted.csv");
    expect(fit.stdout).toMatch(/Columns recognised.*Assumptions, not measurements/s);
    const plan = await json("lane fitted.csv --locker-capacity 40 --out plan.json");
    const replay = await json("replay orders.csv --plan plan.json");
    expect(replay.forecast.profitRate).toBeNear(plan.profitRate);
    expect(replay.actual.profitRate).toBeNear(plan.profitRate, 0.02);
    expect(replay.lateOrders).toBe(0);
    const set = await run("lane fitted.csv --locker-capacity 40 --set shipmentCost=500 --json");
    expect([JSON.parse(set.stdout), set.stderr]).toEqual([plan, expect.stringContaining("fills only blank cells")]);
  });

  it("marks as given only the assumptions that were", async () => {
    const { fitted } = await json("replay orders.csv --split 0.75 --locker-capacity 40 --promised-time 3");
    expect(fitted.assumptions.filter(({ source }) => source === "given")).toMatchObject([{ name: "promisedTime" }]);
  });

  it("ranks a file with --set and --by, and lists its bad rows beside the output", async () => {
    const { shipmentCost, ...rest } = TABLE_3_1;
    writeFileSync(at("partial.csv"), `sku,${Object.keys(rest)}\n007,${Object.values(rest)}\nB,x\n`);
    const { code, stderr } = await run(
      `rank partial.csv --out ranked.csv --by index --set shipmentCost=${shipmentCost}`,
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining("1 row left out. ranked.problems.csv lists them.")]);
    expect(readFileSync(at("ranked.csv"), "utf8")).toMatch(/^1,007,,1\.52505.*88\.19172/m);
    expect(readFileSync(at("ranked.problems.csv"), "utf8")).toMatch(/^3,regularMargin,B,/m);
  });

  it("leaves an earlier output as it was when a run fails", async () => {
    writeFileSync(at("kept.csv"), "earlier");
    expect((await run("rank orders.csv --out kept.csv")).code).toBe(2);
    expect([readFileSync(at("kept.csv"), "utf8"), existsSync(at("kept.problems.csv"))]).toEqual(["earlier", false]);
  });

  it.each([
    ["run absent.json", "there is no such file"],
    ["run -", /item\.holdingCost is -4.*\n.*ofer.*Did you mean offer\?/],
    ["rank catalog.csv --out catalog.csv", "this command reads it"],
    ["rank catalog.csv --set holdngCost=1", "Did you mean holdingCost?"],
    ["lane catalog.csv --shipment-cost 9 --promised-time 2 --truck-capacity 99", "--locker-capacity is missing"],
    ["rank catalog.csv --locker-capacity 5", "--locker-capacity applies to the recommend solver alone"],
    ["rank catalog.csv --out ranked.xlsx", "writes no workbooks"],
    ["fit orders.csv ./orders.csv", "given twice"],
    ["replay orders.csv --plan plan.json --locker-capacity 5", "has no effect"],
    ["example cycl", 'Did you mean "cycle"?'],
    ["rnak", "Did you mean rank?"],
  ])("exits 2 for %s", async (line, message) => {
    const input = JSON.stringify({ kind: "cycle", item: { ...TABLE_3_1, holdingCost: -4 }, ofer: "any" });
    expect(await run(line, { input })).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(message instanceof RegExp ? message : RegExp(RegExp.escape(message))),
    });
  });

  it.each([
    [
      "SigV4",
      " --aws-region eu-west-1",
      {},
      /^AWS4-HMAC-SHA256 Credential=test\/\d{8}\/eu-west-1\/execute-api\/aws4_request/,
    ],
    ["a JWT", "", { SHIPFOLD_TOKEN: "abc" }, /^Bearer abc$/],
  ])(
    "authorises with %s, repeats a throttled call under one key, and exits 1 when refused",
    async (_, flags, token, authorization) => {
      const seen = [];
      const refuse = (request, response) => {
        response.writeHead(seen.push(request.headers) === 1 ? 429 : 403).end('{"message":"Forbidden"}');
      };
      const env = { AWS_ACCESS_KEY_ID: "test", AWS_SECRET_ACCESS_KEY: "test", AWS_PROFILE: undefined, ...token };
      const { code, stderr } = await runAgainst(refuse, { flags, env });
      expect([code, stderr]).toEqual([1, "error: The service answered 403: Forbidden\n"]);
      expect(seen).toMatchObject(
        Array(2).fill({
          authorization: expect.stringMatching(authorization),
          "idempotency-key": seen[0]["idempotency-key"],
        }),
      );
    },
  );

  it.each([403, 404])("names an accepted job that answers %i, and promises nothing about its fate", async (status) => {
    const { code, stderr } = await runAgainst((request, response) => {
      if (request.method === "POST") response.writeHead(202).end('{"id":"j1"}');
      else response.writeHead(status).end('{"detail":"Refused."}');
    });
    expect([code, stderr]).toEqual([
      1,
      `error: Job j1 was accepted, but GET /v1/jobs/j1 failed. The service answered ${status}: Refused.\n`,
    ]);
  });
});
