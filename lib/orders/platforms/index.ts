import { AMAZON } from "./amazon.ts";
import { ASIAN_MARKETPLACES } from "./asian-marketplaces.ts";
import { ERP_SYSTEMS } from "./erp.ts";
import { MARKETPLACES } from "./marketplaces.ts";
import { SHOP_SOFTWARE } from "./shop-software.ts";

/** The first whose marks are all in the header is taken. */
export const PLATFORMS = [...SHOP_SOFTWARE, ...AMAZON, ...MARKETPLACES, ...ASIAN_MARKETPLACES, ...ERP_SYSTEMS];
