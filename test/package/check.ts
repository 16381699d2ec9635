/**
 * `npm run test:package -- [NODE]` installs shipfold in empty folders, from a tarball and from this repository's last
 * commit, and uses it there. NODE is the path of an older Node to use it with. The installs need the npm registry.
 */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { execute, scratch } from "../support/command.ts";
import { ROOT, readJson, TABLE_3_1 } from "../support/samples.ts";

const node = process.argv[2] ?? process.execPath;
const inherited = Object.keys(process.env).filter((name) => /^npm_(package|lifecycle|config_local_prefix)/.test(name));
const outside = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
const env = {
  ...Object.fromEntries(inherited.map((name) => [name, undefined])),
  PATH: [dirname(node), ...outside].join(delimiter),
};

async function succeed(cwd, program, args, input) {
  const { code, stdout, stderr } = await execute(program, args, { cwd, env, input });
  assert.equal(code, 0, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

const TSC = [join(ROOT, "node_modules", ".bin", "tsc"), "--strict", "--module", "nodenext", "--target", "es2022"];

const PROGRAM = `import { runJob, solveCycle } from "shipfold";
import { ShipfoldClient } from "shipfold/client";
import { jobReport } from "shipfold/report";
new ShipfoldClient({ endpoint: "http://127.0.0.1:1" });
const request = { kind: "cycle" as const, item: ${JSON.stringify(TABLE_3_1)} };
const result = await runJob(request);
const typed: 0 extends 1 & typeof result ? never : string = result.case;
console.log(typed, solveCycle(request.item).profitRate.toFixed(2), jobReport(request, result).includes("<svg"));
`;

async function whileServing(cwd, program, args, use) {
  const server = spawn(program, [...args, "--port", "0"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  try {
    await use(/http\S+/.exec((await Promise.race([once(server.stdout, "data"), ended]))[0])[0]);
  } finally {
    server.kill();
    await ended;
  }
}

async function check(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  await succeed(cwd, "npm", ["install", "--no-audit", "--no-fund", source]);
  const request = await succeed(cwd, "npx", ["--no", "shipfold", "example", "simulate"]);
  assert.match(
    await succeed(cwd, "npx", ["--no", "shipfold", "run", "-", "--shards", "2", "--html", "a.html"], request),
    /earns 127\.2/,
  );

  const installed = join(cwd, "node_modules", "shipfold");
  for (const page of ["README.md", ...globSync("docs/*.md", { cwd: installed })])
    for (const [, link] of readFileSync(join(installed, page), "utf8").matchAll(/\]\(([\w./-]+)[#)]/g))
      assert.ok(existsSync(join(installed, page, "..", link)), `${link}, which ${page} links to, is not installed.`);
  assert.ok(!existsSync(join(cwd, "node_modules", "aws-cdk-lib")));
  const plan = ["--no", "shipfold", "plan", join(installed, "samples", "shop.csv"), "--locker-capacity", "150"];
  assert.match(await succeed(cwd, "npx", plan), /^North: stock 150 units/);

  const main = join(installed, "dist", "cli", "main.js");
  if (Number.parseInt((await succeed(cwd, node, ["--version"])).slice(1), 10) < 22) {
    assert.match((await execute(node, [main, "serve"], { cwd })).stderr, /needs Node 22\.5 or later/);
  }
  await whileServing(cwd, process.execPath, [main, "serve"], async (url) =>
    assert.match(
      await succeed(cwd, "npx", ["--no", "shipfold", "run", "-", "--endpoint", url], request),
      /earns 127\.2/,
    ),
  );
  await whileServing(cwd, node, [main, "ui"], async (url) => {
    for (const path of ["/", "/page.js", "/reader.js", "/solver.js", "/baskets.csv"])
      assert.equal((await fetch(url + path)).status, 200, path);
  });

  // With AWS's packages gone, the library must still type-check and run.
  for (const name of ["@aws-sdk", "@aws-lambda-powertools", "@smithy"])
    rmSync(join(cwd, "node_modules", name), { recursive: true });
  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  await succeed(cwd, process.execPath, [...TSC, "program.ts"]);
  assert.equal(await succeed(cwd, node, ["program.js"]), "3.4 88.19 true\n");
  console.log(`${source} works`);
}

/** The construct, twice in one stack of an app that has only the tarball, CDK and cdk-nag. A finding fails the synthesis. */
async function checkConstruct(cwd, tarball) {
  const versions = ["aws-cdk-lib", "constructs", "cdk-nag"].map(
    (name) => `${name}@${readJson("node_modules", name, "package.json").version}`,
  );
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  await succeed(cwd, "npm", ["install", "--no-audit", "--no-fund", tarball, ...versions]);
  copyFileSync(join(import.meta.dirname, "host-app.ts"), join(cwd, "app.ts"));
  await succeed(cwd, process.execPath, [...TSC, "--skipLibCheck", "app.ts"]);
  const { Resources, Outputs } = JSON.parse(await succeed(cwd, node, ["app.js"]));
  const all = Object.entries(Resources).map(([id, { Type, Properties }]) => ({ id, Type, ...Properties }));
  assert.equal(all.filter(({ Type }) => Type === "AWS::DynamoDB::Table").length, 6);
  assert.deepEqual([Outputs, all.find(({ id }) => id.startsWith("Own")).Tags], [undefined, undefined]);
  const names = all.flatMap(({ Type, Name, LogGroupName }) =>
    Name || LogGroupName ? JSON.stringify([Type, Name, LogGroupName]) : [],
  );
  assert.deepEqual(
    names.filter((name, at) => names.indexOf(name) < at),
    [],
  );
  const grants = JSON.stringify(all.find(({ id }) => id.startsWith("CallerDefaultPolicy")));
  assert.match(grants, /First\w+"},"\/\$default\/POST\/v1\/jobs"/);
  assert.doesNotMatch(grants, /First\w+"},"\/\$default\/GET|Second\w+"},"\/\$default\/(POST|DELETE)/);
  console.log("the construct works");
}

const { folder, at, remove } = scratch();
try {
  const tarball = (await succeed(ROOT, "npm", ["pack", "--silent", "--pack-destination", folder]))
    .trim()
    .split("\n")
    .at(-1);
  await check(at("tarball"), at(tarball));
  await checkConstruct(at("host"), at(tarball));
  if (existsSync(join(ROOT, ".git"))) await check(at("git"), `git+${pathToFileURL(ROOT)}`);
  else console.log("This is not a git checkout, so only the tarball was tried.");
} finally {
  remove();
}
