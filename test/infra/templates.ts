import { writeFileSync } from "node:fs";
import { FUNCTIONS } from "../../functions/topology.ts";
import { synthesise } from "../../infra/synthesise.ts";
import { scratch } from "../support/command.ts";

/** An environment's template, with a line of code in place of each bundle. The validator and cdk-nag both run. */
export function templateOf(environment, warn) {
  const [code, out] = [scratch(), scratch()];
  try {
    writeFileSync(code.at("index.mjs"), "export const handler = () => {};");
    return synthesise(
      environment,
      Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [name, code.folder])),
      out.folder,
      warn,
    );
  } finally {
    code.remove();
    out.remove();
  }
}

/** Each resource of the type: its properties, with its logical id and deletion policy. */
export const resourcesOf = ({ Resources }, type) =>
  Object.entries(Resources)
    .filter(([, { Type }]) => Type === `AWS::${type}`)
    .map(([id, { Properties, DeletionPolicy }]) => ({ id, DeletionPolicy, ...Properties }));

/** A reference or a joined ARN as text, with each resource as its logical id less the hash. */
export function nameOf(value) {
  if (typeof value === "string") return value;
  if (value["Fn::Join"]) return value["Fn::Join"][1].map(nameOf).join("");
  return (value.Ref ?? value["Fn::GetAtt"][0]).replace(/[0-9A-F]{8}$/, "");
}

/** What a function's role allows, as lines of "action resource". */
export function grantsOf(template, name) {
  const { Role } = resourcesOf(template, "Lambda::Function").find(({ Description }) =>
    Description.endsWith(`: ${name}`),
  );
  return resourcesOf(template, "IAM::Policy")
    .filter(({ Roles }) => Roles.some((role) => nameOf(role) === nameOf(Role)))
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
    .flatMap(({ Action, Resource }) =>
      [Action].flat().flatMap((action) => [Resource].flat().map((resource) => `${action} ${nameOf(resource)}`)),
    );
}
