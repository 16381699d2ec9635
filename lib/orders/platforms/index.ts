import { amazonOrders } from "./amazon-orders.ts";
import { amazonSettlement } from "./amazon-settlement.ts";
import { amazonTransactions } from "./amazon-transactions.ts";
import { bigcommerce } from "./bigcommerce.ts";
import { ebay } from "./ebay.ts";
import { etsy } from "./etsy.ts";
import { magento } from "./magento.ts";
import { odoo } from "./odoo.ts";
import { sap } from "./sap.ts";
import { shopify } from "./shopify.ts";
import { shopifyBulk } from "./shopify-bulk.ts";
import { square } from "./square.ts";
import { trendyol } from "./trendyol.ts";
import { woocommerce } from "./woocommerce.ts";
import { woocommerceWide } from "./woocommerce-wide.ts";

/** The first whose marks are all in the header is taken. */
export const PLATFORMS = [
  shopify,
  shopifyBulk,
  woocommerce,
  woocommerceWide,
  amazonOrders,
  amazonTransactions,
  amazonSettlement,
  ebay,
  etsy,
  magento,
  bigcommerce,
  square,
  odoo,
  sap,
  trendyol,
];
