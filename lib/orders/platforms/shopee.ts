import type { Platform } from "../platform.ts";

export const shopee: Platform = {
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
};
