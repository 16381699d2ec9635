/**
 * `npm run test:package -- [NODE]` installs shipfold in empty folders, from a tarball and from this repository's last
 * commit, and uses it there. NODE is the path of an older Node to use it with. The installs need the npm registry.
 */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { execute, scratch } from "../support/command.ts";
import { ROOT, TABLE_3_1 } from "../support/samples.ts";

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

const PROGRAM = `import { runJob, solveCycle } from "shipfold";
import { jobReport } from "shipfold/report";
const request = { kind: "cycle" as const, item: ${JSON.stringify(TABLE_3_1)} };
const result = await runJob(request);
const typed: 0 extends 1 & typeof result ? never : string = result.case;
console.log(typed, solveCycle(request.item).profitRate.toFixed(2), jobReport(request, result).includes("<svg"));
`;

async function check(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  await succeed(cwd, "npm", ["install", "--no-audit", "--no-fund", source]);
  const request = await succeed(cwd, "npx", ["--no", "shipfold", "example", "simulate"]);
  assert.match(
    await succeed(cwd, "npx", ["--no", "shipfold", "run", "-", "--shards", "2", "--html", "a.html"], request),
    /earns 127\.2/,
  );

  const serve = [join(cwd, "node_modules", "shipfold", "dist", "cli", "main.js"), "serve", "--port", "0"];
  if (Number.parseInt((await succeed(cwd, node, ["--version"])).slice(1), 10) < 22) {
    assert.match((await execute(node, serve, { cwd })).stderr, /needs Node 22\.5 or later/);
  }
  const server = spawn(process.execPath, serve, { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  try {
    const [url] = /http\S+/.exec((await Promise.race([once(server.stdout, "data"), ended]))[0]);
    assert.match(
      await succeed(cwd, "npx", ["--no", "shipfold", "run", "-", "--endpoint", url], request),
      /earns 127\.2/,
    );
  } finally {
    server.kill();
    await ended;
  }

  // With AWS's packages gone, the library must still type-check and run.
  for (const name of ["@aws-sdk", "@aws-lambda-powertools", "@smithy"])
    rmSync(join(cwd, "node_modules", name), { recursive: true });
  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  const tsc = [
    join(ROOT, "node_modules", ".bin", "tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "program.ts",
  ];
  await succeed(cwd, process.execPath, tsc);
  assert.equal(await succeed(cwd, node, ["program.js"]), "3.4 88.19 true\n");
  console.log(`${source} works`);
}

const { folder, at, remove } = scratch();
try {
  const tarball = (await succeed(ROOT, "npm", ["pack", "--silent", "--pack-destination", folder]))
    .trim()
    .split("\n")
    .at(-1);
  await check(at("tarball"), at(tarball));
  if (existsSync(join(ROOT, ".git"))) await check(at("git"), `git+${pathToFileURL(ROOT)}`);
  else console.log("This is not a git checkout, so only the tarball was tried.");
} finally {
  remove();
}
