/**
 * A synthesised template, brought to life on loopback: its tables and bucket on the emulators, its queues, rules and routes in
 * memory, and each function's real bundle in a thread with the template's environment. Every call passes through `iam.ts`.
 */
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CreateTableCommand } from "@aws-sdk/client-dynamodb";
import { CreateBucketCommand } from "@aws-sdk/client-s3";
import { destroyClients, localClients } from "../../cli/local/clients.ts";
import { startEmulators } from "../../cli/local/emulators.ts";
import { readBody, respond, toEvent } from "../../cli/local/gateway.ts";
import { close, listen } from "../../cli/local/guard.ts";
import { Threads } from "../../cli/threads.ts";
import { resourcesOf } from "../infra/templates.ts";
import { arnOf, grantsIn, resolverFor, startProxy } from "./iam.ts";

const LAMBDA_REPLY_BYTES = 6_291_456;

export async function startCloud(template, assembly) {
  const emulators = await startEmulators(undefined);
  const all = (type) => resourcesOf(template, type);
  const lead = new Float64Array(new SharedArrayBuffer(8));
  const cloud = { events: [], messages: [], deadLetters: [], logs: [], disabled: new Set(), authorise: () => ({}) };
  const proxy = await startProxy(emulators.ports, {
    enqueue: (queue, body) => cloud.messages.push({ queue, body, receives: 0 }),
    waiting: (queue) => cloud.messages.filter((message) => message.queue === queue).length,
    emit: (event) => cloud.events.push(event),
  });
  const resolve = resolverFor(template, proxy.url);
  const idOf = (reference) => reference.Ref ?? reference["Fn::GetAtt"][0];

  const clients = localClients({ ...emulators.ports, events: 1 });
  for (const { id, KeySchema, AttributeDefinitions, GlobalSecondaryIndexes, BillingMode } of all("DynamoDB::Table"))
    await clients.dynamo.send(
      new CreateTableCommand({ TableName: id, KeySchema, AttributeDefinitions, GlobalSecondaryIndexes, BillingMode }),
    );
  for (const { id } of all("S3::Bucket"))
    await clients.s3.send(new CreateBucketCommand({ Bucket: resolve({ Ref: id }) }));
  destroyClients(clients);

  const functions = new Map();
  for (const { id, Description, Role, Code, Handler, Environment, LoggingConfig } of all("Lambda::Function")) {
    const name = Description.split(": ")[1];
    const env = {
      ...resolve(Environment.Variables),
      ...{ AWS_ENDPOINT_URL: proxy.url, AWS_REGION: "us-east-1", AWS_EC2_METADATA_DISABLED: "true" },
      ...{ AWS_ACCESS_KEY_ID: name, AWS_SECRET_ACCESS_KEY: "local" },
    };
    const workerData = { folder: join(assembly, `asset.${Code.S3Key.replace(".zip", "")}`), handler: Handler, lead };
    const threads = new Threads(new URL("./runtime.ts", import.meta.url), { env, workerData });
    proxy.grants.set(name, grantsIn(template, idOf(Role), resolve));
    functions.set(id, { name, threads, env, logGroup: arnOf(template, idOf(LoggingConfig.LogGroup)) });
  }

  async function invoke(reference, event) {
    const { name, threads, logGroup } = functions.get(idOf(reference));
    for (const action of ["logs:CreateLogStream", "logs:PutLogEvents"]) proxy.allows(name, action, logGroup);
    const { answer, lines } = await threads.call(event);
    cloud.logs.push(...lines);
    if (Buffer.byteLength(JSON.stringify(answer ?? null)) > LAMBDA_REPLY_BYTES)
      throw new Error(`${name}'s reply is too large.`);
    return answer;
  }

  /** Lambda's poller acts with the function's role. Retries come at once. */
  async function deliver({ EventSourceArn, FunctionName, BatchSize }) {
    const [queue, eventSourceARN] = [idOf(EventSourceArn), resolve(EventSourceArn)];
    const batch = cloud.messages.filter((message) => message.queue === queue).slice(0, BatchSize);
    if (batch.length === 0 || [...cloud.disabled].some((part) => queue.includes(part))) return false;
    const may = (action) => proxy.allows(functions.get(idOf(FunctionName)).name, `sqs:${action}`, eventSourceARN);
    if (!["ReceiveMessage", "DeleteMessage", "GetQueueAttributes"].every(may)) return false;
    cloud.messages = cloud.messages.filter((message) => !batch.includes(message));
    const Records = batch.map((message, at) => ({
      ...{ messageId: String(at), receiptHandle: String(at), body: message.body, eventSourceARN },
      attributes: { ApproximateReceiveCount: String(++message.receives) },
    }));
    const { maxReceiveCount } = template.Resources[queue].Properties.RedrivePolicy;
    for (const { itemIdentifier } of (await invoke(FunctionName, { Records })).batchItemFailures)
      (batch[itemIdentifier].receives < maxReceiveCount ? cloud.messages : cloud.deadLetters).push(
        batch[itemIdentifier],
      );
    return true;
  }

  async function drain() {
    for (let isBusy = true; isBusy; ) {
      isBusy = false;
      for (const mapping of all("Lambda::EventSourceMapping")) isBusy = (await deliver(mapping)) || isBusy;
    }
  }

  async function fire(rules, event) {
    for (const { Arn } of rules.flatMap(({ Targets }) => Targets))
      if (functions.has(idOf(Arn))) await invoke(Arn, event);
      else cloud.messages.push({ queue: idOf(Arn), body: JSON.stringify(event), receives: 0 });
  }

  const routes = all("ApiGatewayV2::Route").map(({ RouteKey }) => RouteKey);
  const gateway = createServer(async (request, response) => {
    const event = toEvent(request.method, request.url, request.headers, await readBody(request));
    const authorizer = cloud.authorise(request.headers);
    const refuse = (statusCode, message) =>
      respond(response, { statusCode, headers: {}, body: JSON.stringify({ message }) });
    if (!routes.includes(event.routeKey)) return refuse(404, "Not Found");
    if (!authorizer) return refuse(403, "Forbidden");
    const [{ IntegrationUri }] = all("ApiGatewayV2::Integration");
    await invoke(IntegrationUri, { ...event, requestContext: { ...event.requestContext, authorizer } }).then(
      (answer) => respond(response, answer),
      () => refuse(500, "Internal Server Error"),
    );
  });
  const tick = () =>
    fire(
      all("Events::Rule").filter((rule) => rule.ScheduleExpression),
      {},
    );

  return Object.assign(cloud, {
    url: `http://127.0.0.1:${await listen(gateway, 0)}`,
    proxy,
    functions,
    drain,
    now: () => Date.now() + lead[0],
    /** So many minutes pass, the schedule fires, and all that follows is done. */
    async wait(minutes) {
      lead[0] += 60_000 * minutes;
      await tick();
      await drain();
    },
    async put(bus, event) {
      const matches = ({ EventBusName, EventPattern }) =>
        resolve(EventBusName) === bus &&
        Object.entries(EventPattern).every(([field, values]) => values.includes(event[field]));
      await fire(all("Events::Rule").filter(matches), event);
      await drain();
    },
    /** The queues and the schedule run by themselves until `work` is done. */
    async during(work) {
      let isOver = false;
      const running = (async () => {
        while (!isOver) await sleep(100).then(tick).then(drain);
      })();
      return work().finally(() => {
        isOver = true;
        return running;
      });
    },
    async stop() {
      await Promise.all([close(gateway), ...[...functions.values()].map(({ threads }) => threads.stop())]);
      await Promise.all([proxy.stop(), emulators.stop()]);
    },
  });
}
