import type { Platform } from "../platform.ts";

export const trendyol: Platform = {
  name: "Trendyol orders",
  marks: ["Paket No", "Sipariş Statüsü"],
  columns: { sku: "Stok Kodu|Satıcı Stok Kodu|Barkod", quantity: "Adet", discount: "İndirim Tutarı" },
  clock: "local",
  dateOrder: "dmy",
};
