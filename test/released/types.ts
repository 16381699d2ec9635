/**
 * `npm run test:released` takes each release's source from the git history, and has the compiler check that today's
 * exports can stand wherever that release's did.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/samples.ts";

/** Each release, and the modules that its package exported beside `lib/index.ts`. */
const RELEASES = {
  "71e290b8beeaeeb1911c57562c5d0caf9bbfd1dc": ["lib/report/index.ts"],
  "66a672dda6d11ba5146b0d45e59eb51bd9d7c480": ["lib/report/index.ts", "cli/client/index.ts", "infra/index.ts"],
};

/** Types that list every kind of job, and so grow. They are checked one kind at a time. */
const BY_KIND = ["JobRequest", "JobResult", "Kind", "runJob", "Job", "JobList"];
/** Classes with private members, which the compiler compares by name. Their public members are checked, the generic ones by kind. */
const CLASSES = ["ShipfoldClient", "Shipfold"];
/** Types that callers write, and so may come to allow more. Every other type is one that they read. */
const WRITTEN = [
  "Assumptions",
  "HistoryOptions",
  "OrderFile",
  "RunOptions",
  "PlanFile",
  "ClientOptions",
  "JwtProps",
  "ShipfoldProps",
  "WebhookProps",
];
/** Types that go both ways. */
const EXCHANGED = ["ByteSource", "Fit", "FittedItem", "History", "Item", "LanePlan", "Offer", "Policy", "Replay"];

function checksOf(folder, entry) {
  const lists = readFileSync(join(folder, entry), "utf8").matchAll(
    /^export (type )?\{([^}]*)\}|^export (?:function|class) (\w+)/gm,
  );
  const checks = [...lists].flatMap(([, allTypes, list, single]) =>
    (single ?? list).split(",").flatMap((part) => {
      const name = part.trim().split(" ").at(-1);
      if (!name || BY_KIND.includes(name)) return [];
      if (CLASSES.includes(name))
        return [
          `fits<Omit<Then.${name}, "get" | "wait">>(new Now.${name}(...a<ConstructorParameters<typeof Then.${name}>>()));`,
        ];
      if (!allTypes && !part.trim().startsWith("type ")) return [`fits<typeof Then.${name}>(Now.${name});`];
      const [read, written] = [`fits<Then.${name}>(a<Now.${name}>());`, `fits<Now.${name}>(a<Then.${name}>());`];
      return EXCHANGED.includes(name) ? [read, written] : WRITTEN.includes(name) ? [written] : [read];
    }),
  );
  return `import * as Then from "./${entry}";
import * as Now from "../../${entry}";
declare function fits<Type>(value: Type): void;
declare function a<Type>(): Type;
${checks.join("\n")}
`;
}

function kindsOf(folder) {
  const registry = /KINDS = \{([^}]*)\}/.exec(readFileSync(join(folder, "lib/jobs/registry.ts"), "utf8"))[1];
  return [...registry.matchAll(/^ {2}"?([\w-]+)/gm)].map(([, kind]) => `"${kind}"`);
}

function clientChecks(folder, entry) {
  const calls = entry.includes("client") ? kindsOf(folder).flatMap((kind) => [`get<${kind}>`, `wait<${kind}>`]) : [];
  const checks = calls.map((call) => `fits<typeof then.${call}>(a<Now.ShipfoldClient>().${call});\n`);
  return calls.length > 0 ? `declare const then: Then.ShipfoldClient;\n${checks.join("")}` : "";
}

function kindChecks(folder) {
  const checks = kindsOf(folder).flatMap((kind) => [
    `fits<Now.Kind>(${kind});`,
    `fits<Now.JobRequest<${kind}>>(a<Then.JobRequest<${kind}>>());`,
    `fits<Then.JobResult<${kind}>>(await Now.runJob(a<Then.JobRequest<${kind}>>(), a<Then.RunOptions>()));`,
  ]);
  return checks.join("\n");
}

for (const [release, entries] of Object.entries(RELEASES)) {
  const folder = join(ROOT, ".released", release.slice(0, 7));
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", release, "lib", "cli", "functions", "infra", "package.json"], {
    cwd: ROOT,
    maxBuffer: 1 << 28,
  });
  execFileSync("tar", ["-x", "-C", folder], { input });
  writeFileSync(join(folder, "main.ts"), checksOf(folder, "lib/index.ts") + kindChecks(folder));
  for (const [at, entry] of entries.entries())
    writeFileSync(join(folder, `entry-${at}.ts`), checksOf(folder, entry) + clientChecks(folder, entry));
  const config = { extends: "../../tsconfig.json", include: ["*.ts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  execFileSync(join(ROOT, "node_modules", ".bin", "tsc"), ["--noEmit", "--project", folder], { stdio: "inherit" });
  console.log(`The types of ${release.slice(0, 7)} still hold.`);
}
