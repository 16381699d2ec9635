/** Marketplaces of South and East Asia. */
import type { Platform } from "../platform.ts";

export const ASIAN_MARKETPLACES: Platform[] = [
  {
    name: "Shopee",
    marks: [
      "Order ID|Mã đơn hàng|ID do pedido|หมายเลขคำสั่งซื้อ|No. Pesanan|訂單編號",
      "Deal Price|Giá ưu đãi|Preço acordado|ราคาขาย|Harga Setelah Diskon|商品活動價格|蝦幣折抵",
    ],
    columns: {
      date: "Order Creation Date|Ngày đặt hàng|Data de criação do pedido|วันที่ทำการสั่งซื้อ|Waktu Pesanan Dibuat|訂單成立時間|訂單成立日期",
      status: "Order Status|Trạng Thái Đơn Hàng|Status do pedido|สถานะการสั่งซื้อ|Status Pesanan|訂單狀態",
      sku: "SKU Reference No.|SKU phân loại hàng|Número de referência SKU|เลขอ้างอิง SKU|Nomor Referensi SKU|商品選項貨號",
      productId:
        "Parent SKU Reference No.|SKU sản phẩm|Nº de referência do SKU principal|เลขอ้างอิง Parent SKU|SKU Induk|主商品貨號",
      variant: "Variation Name|Tên phân loại hàng|Nome da variação|ชื่อตัวเลือก|Nama Variasi|商品選項名稱|商品規格名稱",
      quantity: "Quantity|Số lượng|Quantidade|จำนวน|Jumlah",
      refundedQuantity: "Returned quantity|Số lượng sản phẩm được hoàn trả|จำนวนที่ส่งคืน",
      price: "Deal Price|Giá ưu đãi|Preço acordado|ราคาขาย|Harga Setelah Diskon|商品活動價格",
      listPrice: "Original Price|商品原價",
      total: null,
      lineCheck:
        "Product Subtotal|Tổng giá bán (sản phẩm)|Subtotal do produto|ราคาขายสุทธิ|Subtotal Pesanan|Total Harga Produk",
      discount: null,
      orderDiscount:
        "Seller Voucher|Mã giảm giá của Shop|Cupom do vendedor|โค้ดส่วนลดชำระโดยผู้ขาย|Voucher Ditanggung Penjual|賣家折扣券折抵金額|賣家自設折扣券",
      shipMode: "Shipping Option|Đơn Vị Vận Chuyển|Opção de envio|ตัวเลือกการจัดส่ง|Opsi Pengiriman|寄送方式",
      customer: null,
    },
    // Its totals are after the marketplace's own vouchers and fees, so they cannot check the lines.
    hasNoTotals: true,
    clock: "local",
  },
  {
    name: "Meesho orders",
    marks: ["Reason for Credit Entry", "Sub Order No"],
    columns: {
      order: "Sub Order No",
      status: "Reason for Credit Entry",
      price: "Supplier Discounted Price",
    },
    lineSuffix: /_\d+$/,
    meanings: { LOST: "void", DOOR_STEP_EXCHANGED: "sale", HOLD: "pending" },
    dateOrder: "dmy",
  },
  {
    name: "Flipkart sales report",
    marks: ["FSN", "Event Type", "Item Quantity"],
    columns: {
      name: "Product Title/Description",
      productId: "FSN",
      type: "Event Type",
      price: null,
      total: "Price after discount",
      discount: null,
      orderDiscount: null,
    },
    ledger: true,
    clock: "local",
  },
  {
    name: "TikTok Shop",
    marks: ["Seller SKU", "SKU Subtotal After Discount"],
    columns: {
      productId: "SKU ID",
      price: null,
      // The platform pays the seller back for its own discounts.
      total: "SKU Subtotal Before Discount|SKU Subtotal After Discount",
      discount: "SKU Seller Discount",
      orderDiscount: null,
    },
    hasNoTotals: true,
    clock: "local",
  },
  {
    name: "Lazada",
    marks: ["lazadaSku", "orderItemId"],
    // A row is one unit.
    columns: {
      sku: "sellerSku",
      productId: "lazadaSku",
      quantity: null,
      price: "unitPrice",
      discount: "sellerDiscountTotal",
      orderDiscount: null,
    },
    meanings: { "Lost by 3PL": "void" },
    clock: "local",
  },
  {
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
  },
];
