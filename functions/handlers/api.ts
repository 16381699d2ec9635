import { handlerOf } from "../aws/handler.ts";
import { createUpload, deleteUpload, getItemPlan } from "../http/catalog-routes.ts";
import {
  cancelJob,
  deleteJob,
  getHealth,
  getJob,
  getReport,
  getRequest,
  listJobs,
  submitJob,
} from "../http/job-routes.ts";
import * as lockers from "../http/locker-routes.ts";
import { openApiDocument } from "../http/openapi.ts";
import { problemFor } from "../http/problems.ts";
import { type HttpEvent, unrouted } from "../http/requests.ts";
import { bounded, json, problemReply, type Reply } from "../http/responses.ts";
import type { Services } from "../services.ts";
import type { Route } from "../topology.ts";

const HANDLERS: Record<Route, (services: Services, event: HttpEvent) => Promise<Reply>> = {
  "POST /v1/jobs": submitJob,
  "GET /v1/jobs": listJobs,
  "GET /v1/jobs/{id}": getJob,
  "POST /v1/jobs/{id}/cancel": cancelJob,
  "GET /v1/jobs/{id}/report": getReport,
  "GET /v1/jobs/{id}/request": getRequest,
  "DELETE /v1/jobs/{id}": deleteJob,
  "GET /v1/items": getItemPlan,
  "GET /v1/health": getHealth,
  "POST /v1/uploads": createUpload,
  "DELETE /v1/uploads/{id}": deleteUpload,
  "PUT /v1/lockers/{id}": lockers.putLocker,
  "GET /v1/lockers": lockers.listLockers,
  "GET /v1/lockers/{id}": lockers.getLocker,
  "DELETE /v1/lockers/{id}": lockers.deleteLocker,
  "POST /v1/lockers/{id}/events": lockers.postEvents,
  "GET /v1/lockers/{id}/report": lockers.getLockerReport,
  "GET /v1/lockers/{id}/manifests/{manifest}": lockers.getManifest,
  "GET /v1/items/{sku+}": getItemPlan,
  "GET /v1/openapi.json": async () => json(200, openApiDocument()),
};

/** Answers the HTTP API. The gateway has checked the caller, and sends calls that match no route here too. */
export function createApi(services: Services) {
  return handlerOf<HttpEvent, Reply>(services, async (event: HttpEvent) => {
    const handler = HANDLERS[event.routeKey as Route];
    if (!handler) throw unrouted(event.rawPath);
    return bounded(services, await handler(services, event));
  }).onError((request) => {
    const { error, event } = request;
    request.response = problemReply(problemFor(error));
    if (request.response.statusCode < 500) return;
    services.log.error("Call failed", {
      route: event.routeKey,
      jobId: event.pathParameters?.id,
      error: error as Error,
    });
  });
}
