import type { Platform } from "../platform.ts";

export const shopee: Platform = {
  name: "Shopee",
  marks: [
    "Order ID|Mã đơn hàng|ID do pedido|หมายเลขคำสั่งซื้อ|No. Pesanan",
    "Deal Price|Giá ưu đãi|Preço acordado|ราคาขาย|Harga Setelah Diskon",
  ],
  columns: {
    date: "Order Creation Date|Ngày đặt hàng|Data de criação do pedido|วันที่ทำการสั่งซื้อ|Waktu Pesanan Dibuat",
    status: "Order Status|Trạng Thái Đơn Hàng|Status do pedido|สถานะการสั่งซื้อ|Status Pesanan",
    sku: "SKU Reference No.|SKU phân loại hàng|Número de referência SKU|เลขอ้างอิง SKU|Nomor Referensi SKU",
    productId: "Parent SKU Reference No.|SKU sản phẩm|Nº de referência do SKU principal|เลขอ้างอิง Parent SKU|SKU Induk",
    variant: "Variation Name|Tên phân loại hàng|Nome da variação|ชื่อตัวเลือก|Nama Variasi",
    quantity: "Quantity|Số lượng|Quantidade|จำนวน|Jumlah",
    refundedQuantity: "Returned quantity|Số lượng sản phẩm được hoàn trả|จำนวนที่ส่งคืน",
    price: "Deal Price|Giá ưu đãi|Preço acordado|ราคาขาย|Harga Setelah Diskon",
    total: null,
    lineCheck:
      "Product Subtotal|Tổng giá bán (sản phẩm)|Subtotal do produto|ราคาขายสุทธิ|Subtotal Pesanan|Total Harga Produk",
    discount: null,
    orderDiscount:
      "Seller Voucher|Mã giảm giá của Shop|Cupom do vendedor|โค้ดส่วนลดชำระโดยผู้ขาย|Voucher Ditanggung Penjual",
    shipMode: "Shipping Option|Đơn Vị Vận Chuyển|Opção de envio|ตัวเลือกการจัดส่ง|Opsi Pengiriman",
    customer: null,
  },
  // Its totals are after the marketplace's own vouchers and fees, so they cannot check the lines.
  hasNoTotals: true,
  clock: "local",
};
