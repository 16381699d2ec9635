import { handlerOf } from "../aws/handler.ts";
import { createUpload, getItemPlan } from "../http/catalog-routes.ts";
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
import { openApiDocument } from "../http/openapi.ts";
import { HttpError, problemFor } from "../http/problems.ts";
import type { HttpEvent } from "../http/requests.ts";
import { json, problemReply, type Reply } from "../http/responses.ts";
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
  "GET /v1/items/{sku+}": getItemPlan,
  "GET /v1/openapi.json": async () => json(200, openApiDocument()),
};

/** Answers the HTTP API. The gateway has matched the route and checked the caller. */
export function createApi(services: Services) {
  return handlerOf<HttpEvent, Reply>(services, async (event: HttpEvent) => {
    const handler = HANDLERS[event.routeKey as Route];
    if (!handler) throw new HttpError(404, `There is no route ${event.routeKey}.`, "no-route");
    return handler(services, event);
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
