import type { Platform } from "../platform.ts";

export const lazadaIncome: Platform = {
  name: "Lazada income statement",
  marks: ["Fee Name|Nama Biaya", "Lazada SKU"],
  // A row is one unit, or one of the fees on it.
  columns: {
    date: "Order Creation Date|Tanggal Pesanan Dibuat|Transaction Date",
    sku: "Seller SKU|SKU Penjual",
    quantity: null,
    price: "Amount|Jumlah",
    status: null,
    rowKind: "Fee Name|Nama Biaya",
  },
  ledger: true,
  lineRow: ["Item Price Credit", "Omset Penjualan"],
};
