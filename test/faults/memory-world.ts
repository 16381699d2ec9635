/** The world with no HTTP in it, for long soaks: dynalite's own actions on a store, and maps for S3 and SQS. */
import { createRequire } from "node:module";
import { Bus } from "../../cli/local/bus.ts";
import { localClients, localServices } from "../../cli/local/clients.ts";
import { createResources } from "../../cli/local/resources.ts";

const require = createRequire(import.meta.url);
const validations = require("dynalite/validations");
const named = (name, message = name) => Object.assign(new Error(message), { name });

function checked(store, action, text) {
  const { types, custom } = require(`dynalite/validations/${action}`);
  const data = validations.checkTypes(JSON.parse(text), types);
  validations.checkValidations(data, types, custom, store);
  return data;
}

/** Queries repeat, and parsing one costs more than running it. */
const queries = new Map();

function dynamoCall(store, command, input) {
  const [action, text] = [validations.toLowerFirst(command), JSON.stringify(input)];
  if (queries.size > 1000) queries.clear();
  if (action === "query" && !queries.has(text)) queries.set(text, checked(store, action, text));
  const data = action === "query" ? { ...queries.get(text) } : checked(store, action, text);
  return new Promise((resolve, reject) => {
    require(`dynalite/actions/${action}`)(store, data, (error, answer) =>
      error
        ? reject(error.body ? named(error.body.__type.split("#")[1], error.body.message) : error)
        : resolve(answer ?? {}),
    );
  });
}

export async function startMemoryWorld() {
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  const [store, objects, bus] = [
    require("dynalite/db").create({ createTableMs: 0 }),
    new Map(),
    new Bus(undefined, "catalog", async () => {}),
  ];
  const objectAt = (Key) => objects.get(Key) ?? Promise.reject(named("NotFound"));
  const keysUnder = (prefix) => [...objects.keys()].filter((key) => key.startsWith(prefix));
  const answers = {
    CreateBucket: () => ({}),
    CreateQueue: ({ QueueName }) => ({ QueueUrl: `http://127.0.0.1:1/0/${QueueName}` }),
    SendMessageBatch: () => ({}),
    PutEvents: async (input) => (await bus.putEvents(JSON.stringify(input))).answer,
    PutObject: ({ Key, Body }) => objects.set(Key, Buffer.from(Body)) && {},
    ListObjectsV2: ({ Prefix }) => ({ Contents: keysUnder(Prefix).map((Key) => ({ Key })) }),
    DeleteObjects: ({ Delete }) => Delete.Objects.map(({ Key }) => objects.delete(Key)) && {},
    HeadObject: async ({ Key }) => ({ ContentLength: (await objectAt(Key)).length }),
    async GetObject({ Key, Range }) {
      const [start, end] = Range.match(/\d+/g).map(Number);
      const bytes = new Uint8Array((await objectAt(Key)).subarray(start, end + 1));
      return { Body: { transformToByteArray: async () => bytes } };
    },
  };
  // The real clients are kept for signing links. None of them makes a call.
  const ports = { dynamo: 1, fauxqs: 1, events: 1 };
  const clients = localClients(ports);
  for (const client of Object.values(clients)) {
    client.send = async ({ constructor: { name }, input }) => {
      const command = name.replace(/Command$/, "");
      return answers[command]?.(input) ?? dynamoCall(store, command, input);
    };
  }
  const keyIn = (url) => new URL(url).pathname.replace("/shipfold/", "");
  let names = 0;
  return {
    bus,
    services: localServices({ ports, settings: await createResources(clients), logLevel: "SILENT" }, clients),
    keysUnder,
    freshName: () => `n${names++}`,
    put: (url, file) => void objects.set(keyIn(url), file),
    download: (url) => objectAt(keyIn(url)),
    async purgeQueues() {
      bus.recent.length = 0;
      for (const key of keysUnder("jobs/")) objects.delete(key);
    },
    stop: () => store.db.close(),
  };
}
