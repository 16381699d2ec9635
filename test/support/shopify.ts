/** Invented webhooks, in the shapes of Shopify's REST resources. */
export const MAPPING = {
  lockers: { leeds: { areas: ["Leeds", "BD1"], location: 11 }, york: { areas: ["YO"], sameDayModes: ["Bike"] } },
  warehouse: 10,
};

/** Stands in every field that would hold something of a customer's. */
export const CUSTOMER = "a-customer's-detail";

export const webhookOf = (topic, payload) => ({
  source: "aws.partner/shopify.com/1/shop",
  "detail-type": "shopifyWebhook",
  detail: { payload, metadata: { "X-Shopify-Topic": topic, "X-Shopify-Webhook-Id": "w1" } },
});

export const orderWebhook = (more) => ({
  id: 5001,
  name: "#1001",
  created_at: "2027-01-04T10:00:00+01:00",
  cancelled_at: null,
  email: CUSTOMER,
  note: CUSTOMER,
  customer: { first_name: CUSTOMER },
  shipping_address: {
    name: CUSTOMER,
    address1: CUSTOMER,
    city: "LEEDS",
    zip: "LS1 4AP",
    province_code: "ENG",
    country_code: "GB",
  },
  shipping_lines: [{ title: "Same-day courier", code: "courier", phone: CUSTOMER }],
  line_items: [
    {
      sku: "MUG",
      name: "Mug - Blue",
      quantity: 2,
      price: "10.00",
      requires_shipping: true,
      discount_allocations: [{ amount: "3.00" }],
      properties: [{ name: "Note", value: CUSTOMER }],
    },
    { sku: null, name: "Tea - Green", quantity: 1, price: "4.00", requires_shipping: true },
    { sku: null, name: "Tip", quantity: 1, price: "1.00", requires_shipping: false },
  ],
  ...more,
});
