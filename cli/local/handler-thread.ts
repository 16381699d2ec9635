import { workerData } from "node:worker_threads";
import { invoke } from "../../functions/handlers/index.ts";
import type { FunctionName } from "../../functions/topology.ts";
import { answerCalls } from "../threads.ts";
import { localServices } from "./clients.ts";

export interface Invocation {
  name: FunctionName;
  event: unknown;
}

const services = localServices(workerData);
answerCalls(({ name, event }: Invocation) => invoke(services, name, event));
