/** Emulators enforce no IAM. This proxy holds each call to the policies of the role whose key signed it, links included. */
import { createServer, request as forward } from "node:http";
import { buffer } from "node:stream/consumers";
import { close, listen } from "../../cli/local/guard.ts";
import { resourcesOf } from "../infra/templates.ts";

const [REGION, ACCOUNT] = ["us-east-1", "000000000000"];
const arn = (service, rest) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${rest}`;

export function arnOf({ Resources }, id) {
  const arns = {
    "AWS::DynamoDB::Table": arn("dynamodb", `table/${id}`),
    "AWS::S3::Bucket": `arn:aws:s3:::${id.toLowerCase()}`,
    "AWS::SQS::Queue": arn("sqs", id),
    "AWS::Events::EventBus": arn("events", `event-bus/${Resources[id].Properties?.Name}`),
  };
  return arns[Resources[id].Type] ?? arn("other", id);
}

/** What CloudFormation would make of a value. Queues' URLs name the proxy, since the SDK prefers them to its endpoint. */
export function resolverFor(template, url) {
  const pseudo = { "AWS::Partition": "aws", "AWS::Region": REGION, "AWS::AccountId": ACCOUNT };
  const nameOf = (id) => {
    const { Type, Properties } = template.Resources[id];
    const names = {
      "AWS::SQS::Queue": `${url}/${ACCOUNT}/${id}`,
      "AWS::S3::Bucket": id.toLowerCase(),
      "AWS::Events::EventBus": Properties?.Name,
    };
    return names[Type] ?? id;
  };
  return function resolve(value) {
    if (!(value instanceof Object)) return value;
    if (Array.isArray(value)) return value.map(resolve);
    if (value.Ref) return pseudo[value.Ref] ?? nameOf(value.Ref);
    if (value["Fn::GetAtt"]) return arnOf(template, value["Fn::GetAtt"][0]);
    if (value["Fn::Join"]) return resolve(value["Fn::Join"][1]).join(value["Fn::Join"][0]);
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, resolve(one)]));
  };
}

/** Each as "action resource". */
export const grantsIn = (template, role, resolve) =>
  resourcesOf(template, "IAM::Policy")
    .filter(({ Roles }) => Roles.some(({ Ref }) => Ref === role))
    .flatMap(({ PolicyDocument }) => resolve(PolicyDocument.Statement))
    .filter(({ Effect }) => Effect === "Allow")
    .flatMap(({ Action, Resource }) =>
      [Action].flat().flatMap((action) => [Resource].flat().map((one) => `${action} ${one}`)),
    );

export const covers = (grant, need) => (grant.endsWith("*") ? need.startsWith(grant.slice(0, -1)) : grant === need);

/** From AWS's service authorization reference: the actions and resources that a call needs. */
function needsOf({ method, url, headers }, body) {
  const [service, operation] = headers["x-amz-target"]?.split(".") ?? [];
  const input = operation && JSON.parse(body);
  if (service?.startsWith("DynamoDB"))
    return [
      [
        `dynamodb:${operation}`,
        arn("dynamodb", `table/${input.TableName}${input.IndexName ? `/index/${input.IndexName}` : ""}`),
      ],
    ];
  if (service === "AmazonSQS")
    return [[`sqs:${operation.replace("Batch", "")}`, arn("sqs", input.QueueUrl.split("/").at(-1))]];
  if (service === "AWSEvents")
    return input.Entries.map((entry) => [`events:${operation}`, arn("events", `event-bus/${entry.EventBusName}`)]);
  const { pathname, searchParams } = new URL(url, "http://local");
  const object = `arn:aws:s3:::${decodeURIComponent(pathname).slice(1).replace(/\/$/, "")}`;
  if (searchParams.has("delete"))
    return [...String(body).matchAll(/<Key>(.*?)</g)].map(([, key]) => ["s3:DeleteObject", `${object}/${key}`]);
  if (searchParams.has("list-type")) return [["s3:ListBucket", object]];
  return [[{ GET: "s3:GetObject", HEAD: "s3:GetObject", DELETE: "s3:DeleteObject" }[method] ?? "s3:PutObject", object]];
}

export async function startProxy(ports, { enqueue, waiting, emit }) {
  const proxy = {
    /** By role: its grants, and what it has needed. */
    grants: new Map(),
    needs: new Map(),
    denied: [],
    /** Each call as "role action resource". `fault` may answer one with "fail", or "lose" its messages. */
    calls: [],
    fault: () => undefined,
    allows(role, action, resource) {
      const need = `${action} ${resource}`;
      proxy.needs.set(role, (proxy.needs.get(role) ?? new Set()).add(need));
      const isAllowed = proxy.grants.get(role).some((grant) => covers(grant, need));
      if (!isAllowed) proxy.denied.push(`${role} ${need}`);
      return isAllowed;
    },
  };

  const server = createServer(async (request, response) => {
    const { headers, method, url } = request;
    // The functions' clock is moved, and the SDK would put a refusal down to skew and try again.
    response.sendDate = false;
    const body = await buffer(request);
    const role = /Credential=(\w+)/.exec(headers.authorization ?? url)[1];
    const [needs, target = ""] = [needsOf(request, body), headers["x-amz-target"]];
    const answer = (value) => response.writeHead(200).end(JSON.stringify(value));
    const refuse = (code, message) =>
      target
        ? response.writeHead(400).end(JSON.stringify({ __type: code, message }))
        : response
            .writeHead(code === "AccessDenied" ? 403 : 400)
            .end(`<Error><Code>${code}</Code><Message>${message}</Message></Error>`);
    const refused = needs.find((need) => !proxy.allows(role, ...need));
    if (refused)
      return refuse(
        "AccessDenied",
        `User: ${role} is not authorized to perform: ${refused[0]} on resource: ${refused[1]}`,
      );
    const call = `${role} ${needs[0].join(" ")}`;
    proxy.calls.push(call);
    const fault = proxy.fault(call);
    if (fault === "fail") return refuse("Injected", "A fault was injected.");

    const input = target && JSON.parse(body);
    const queue = input.QueueUrl?.split("/").at(-1);
    if (target.endsWith("GetQueueAttributes"))
      return answer({ Attributes: { ApproximateNumberOfMessages: String(waiting(queue)) } });
    if (queue) for (const { MessageBody } of (fault !== "lose" && input.Entries) || []) enqueue(queue, MessageBody);
    if (target.startsWith("AWSEvents"))
      for (const { DetailType, Detail } of input.Entries) emit({ type: DetailType, ...JSON.parse(Detail) });
    if (queue || target.startsWith("AWSEvents")) return answer({});
    const { expect: _, ...passed } = headers;
    forward(
      { host: "127.0.0.1", port: target ? ports.dynamo : ports.fauxqs, method, path: url, headers: passed },
      (reply) => {
        // S3 admits that an object is missing only to a role that may list the bucket.
        const isHidden =
          !target && reply.statusCode === 404 && !proxy.allows(role, "s3:ListBucket", needs[0][1].split("/")[0]);
        reply.pipe(response.writeHead(isHidden ? 403 : reply.statusCode, reply.headers));
      },
    ).end(body);
  });
  return Object.assign(proxy, { url: `http://127.0.0.1:${await listen(server, 0)}`, stop: () => close(server) });
}
