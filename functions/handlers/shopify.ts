import { handlerOf } from "../aws/handler.ts";
import { enqueue } from "../aws/messages.ts";
import type { Services } from "../services.ts";
import { translate } from "../shopify/translate.ts";

/** EventBridge calls this itself, so that no queue of the service ever holds a customer's details. */
export function createShopify(services: Services) {
  return handlerOf(services, async ({ detail }: { detail?: unknown }): Promise<void> => {
    const { topic, webhook, events = [], faults } = translate(detail, services.settings.shopify!);
    if (!faults) return enqueue(services, "catalogEvents", events);
    const reason = `A Shopify webhook has no usable ${[...new Set(faults)].slice(0, 10).join(", ")}.`;
    await enqueue(services, "rejectedEvents", [{ reason, event: JSON.stringify({ topic, webhook }) }]);
    services.log.warn("Event rejected", { reason });
    services.count("EventsRejected");
  });
}
