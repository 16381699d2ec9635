/** Runs the guide's commands in order, and holds what it quotes against what they print. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { scratch, shipfold } from "./support/command.ts";
import { ROOT } from "./support/samples.ts";

const flat = (text) =>
  text
    .replace(/^> |\\(?=\*)/gm, "")
    .replace(/\s+/g, " ")
    .trim();

it("prints what the guide says that it prints", async () => {
  const { folder, at, remove } = scratch();
  onTestFinished(remove);
  cpSync(join(ROOT, "samples"), at("samples"), { recursive: true });
  const guide = readFileSync(join(ROOT, "docs", "guide.md"), "utf8");
  const steps = [...guide.matchAll(/```sh\nnpx shipfold ([^`]+)\n```\n\n((?:> .*\n)+)/g)];
  expect(steps).toHaveLength(guide.split("```sh").length - 1);
  expect(steps.length).toBeGreaterThan(2);
  for (const [, command, quoted] of steps) {
    const { code, stdout, stderr } = await shipfold(command.split(/[\s\\]+/), { cwd: folder });
    expect(code, stderr).toBe(0);
    for (const part of flat(quoted).split(" … ")) expect(flat(stdout)).toContain(part);
  }
}, 120_000);
