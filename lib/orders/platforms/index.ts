import { amazonOrders } from "./amazon-orders.ts";
import { amazonSettlement } from "./amazon-settlement.ts";
import { amazonTransactions } from "./amazon-transactions.ts";
import { bigcommerce } from "./bigcommerce.ts";
import { ebay } from "./ebay.ts";
import { ebayTransactions } from "./ebay-transactions.ts";
import { etsy } from "./etsy.ts";
import { flipkart } from "./flipkart.ts";
import { lazada } from "./lazada.ts";
import { lazadaIncome } from "./lazada-income.ts";
import { magento } from "./magento.ts";
import { meesho } from "./meesho.ts";
import { mercadoLibre } from "./mercado-libre.ts";
import { mercadoLibreBilling } from "./mercado-libre-billing.ts";
import { odoo } from "./odoo.ts";
import { poshmark } from "./poshmark.ts";
import { sap } from "./sap.ts";
import { shopee } from "./shopee.ts";
import { shopify } from "./shopify.ts";
import { shopifyBulk } from "./shopify-bulk.ts";
import { square } from "./square.ts";
import { tiendanube } from "./tiendanube.ts";
import { tiktokShop } from "./tiktok-shop.ts";
import { trendyol } from "./trendyol.ts";
import { woocommerce } from "./woocommerce.ts";
import { woocommerceLines } from "./woocommerce-lines.ts";
import { woocommerceWide } from "./woocommerce-wide.ts";

/** The first whose marks are all in the header is taken. */
export const PLATFORMS = [
  shopify,
  shopifyBulk,
  woocommerce,
  bigcommerce,
  woocommerceWide,
  amazonOrders,
  amazonTransactions,
  amazonSettlement,
  ebay,
  etsy,
  magento,
  square,
  odoo,
  sap,
  trendyol,
  ebayTransactions,
  shopee,
  meesho,
  flipkart,
  tiendanube,
  tiktokShop,
  mercadoLibre,
  mercadoLibreBilling,
  lazada,
  lazadaIncome,
  poshmark,
  woocommerceLines,
];
