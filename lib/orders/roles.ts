/** What a column of an order export can hold, and what such columns are called. */

import { flagOf } from "../input/suggest.ts";
import { remembered } from "../numeric/memory.ts";
import { columnName } from "../table/header.ts";

/**
 * Best first: English, then German, French, Spanish, Portuguese, Turkish and others. Semicolons part ranks. Two
 * columns of one rank that disagree leave a sku or a quantity in doubt.
 */
const USUAL_NAMES = {
  date: `order date, invoice date, created at, date created, purchase date, ordered at, order time, sale date, date of sale, date ordered, date of order, order placed,
    date placed, order purchase timestamp, purchase timestamp, placed at, sold at, sold date, date sold, sold on, sales date, sale time, order created, order creation date, created time, create time, date added, date add, posting date,
    created date, created on, order datetime, transaction date, transaction creation date, billing date, document date, date/time, date, timestamp,
    bestelldatum, auftragsdatum, kaufdatum, verkaufsdatum, rechnungsdatum, belegdatum, datum/uhrzeit, datum,
    date de commande, date de la commande, date commande, date d'achat, date de vente, date de facture, date/heure,
    fecha del pedido, fecha de pedido, fecha pedido, fecha de orden, fecha de compra, fecha de venta, fecha y hora, fecha/hora, fecha,
    data do pedido, data de criação do pedido, data pedido, data da compra, data da venda, data ordine, data/hora, data/ora, data,
    sipariş tarihi, satış tarihi, fatura tarihi, işlem tarihi, tarih/saat, tarih, besteldatum,
    orderdatum, data zamówienia, data zakupu, data złożenia, datum objednávky, ngày đặt hàng, ngày tạo, ngày bán, ngày, tanggal pesanan, waktu pesanan dibuat, tanggal transaksi, tanggal,
    วันที่สั่งซื้อ, วันที่, дата заказа, принят в обработку, дата продажи, дата, 订单创建时间, 訂單日期, 受注日, 注文日, 注文日時, 日付, 订单日期, 下单时间, 日期, 주문일, 주문일자, 주문일시, 날짜, time, day, paid at, paid date, tanggal pembayaran`,
  sku: `sku; lineitem sku, product sku, item sku, variant sku, product variant sku, seller sku, merchant sku, sku code, sku reference no, ugs, código sku, sku do produto, sku del producto, sku seller, nomor sku, mã sku, 商家编码, 판매자 상품코드;
    stock code, product reference, inventory item code, custom label, bestandseinheit, libellé personnalisé, número de referência sku,
    product id, item id, product code, item code, part number, article number, material number, material, product number, item number, item no, internal reference,
    artikelnummer, artikelnr, art-nr, produktnummer, materialnummer, interne referenz, référence produit, référence article, référence du produit, référence interne, code article, code produit,
    código de producto, código del producto, código producto, código de artículo, código artículo, referencia del producto, referencia interna,
    código do produto, código produto, referência do produto, codice articolo, codice prodotto, stok kodu, ürün kodu, satıcı stok kodu,
    mã sản phẩm, mã hàng, kode produk, kode barang, kod produktu, รหัสสินค้า, артикул, код товара, 商品コード, 商品番号, 商品编码, 商品编号, 货号, 상품코드, 상품번호;
    référence, réf, referencia, código; barcode, ean, upc, gtin, asin, barkod;
    product, product/service; item, menu item; article, artikel, produkt, produit, producto, artículo, produto, ürün, товар, 商品, 상품`,
  productId: `parent sku, parent sku reference no; variant id, variation id, sku id; product id, listing id, item id, product code, item code, item number, asin, fsn, ozon id, plu;
    barcode, ean, upc, gtin, isbn, barkod; style, style code, model`,
  variant: `variant, variant title, variant name, variation, variation name, product variant, product variant title, product variation, lineitem variant, item variant, item variation, variante, variação, varyant, variasi, phân loại, 商品属性, 옵션;
    size, item size, product size, größe, taille, talla, tamanho, beden`,
  quantity: `net quantity, quantity net, net qty, net items sold, current quantity, nettomenge, quantité nette, cantidad neta, quantidade líquida, net miktar;
    quantity, lineitem quantity, qty, item quantity, item qty, cantidad del producto, product quantity, menge, anzahl, quantité, qté, cantidad, cant, quantidade, qtd, qtde, adet, miktar,
    quantità, aantal, antal, ilość, množství, số lượng, kuantitas, jumlah produk dibeli, จำนวน, 购买数量, 數量, количество, кол-во, 数量, 個数, 수량;
    quantity ordered, qty ordered, ordered quantity, order quantity, order qty, quantity purchased, bestellmenge, quantité commandée, cantidad pedida, sipariş adedi;
    units, units sold, units ordered, items sold, quantity sold, qty sold, stückzahl, stück, unités, unidades, pcs, pieces; quantity shipped, shipped quantity, units shipped, qty shipped, billed quantity`,
  region: `region, shipping region, shipping country, country code (shipping), country name (shipping), ship country, ship to country, country, country/region, country code,
    billing country, country code (billing), lieferland, land, pays de livraison, pays, país de envío, região, país, bölge, ülke, регион, 地域, 地区, 지역`,
  shipMode: `ship mode, shipping method, shipping method title, shipping mode, ship method, delivery method, delivery option, ship service level, shipping service,
    versandart, mode de livraison, método de envío, forma de envío, método de envio, forma de envio, teslimat tipi,
    shipping option, shipping type, delivery type, delivery service, medio de envío, forma de entrega, opção de envio, opsi pengiriman, способ доставки, 配送方法, 运送方式, 배송방법`,
  price: `unit price, price per unit, price each, lineitem price, einzelpreis, stückpreis, prix unitaire, prix unitaire ht, prix unitaire ttc, precio unitario, preço unitário, valor unitário,
    unit amount, sold for, vendu pour, netto-vk, artikelkosten, precio del producto, prezzo unitario, birim fiyat, birim fiyatı, cena jednostkowa, đơn giá, harga satuan, ราคาต่อหน่วย, 単価, 单价, 단가;
    item price, item cost, price, product price, sale price, selling price, sold price, paid price, rate, unit rate, harga jual, harga, giá bán, cena, pris, ราคา, ваша цена, 판매가, preis, prix, precio, preço, prezzo, fiyat, prijs, цена, 価格, 价格, 가격`,
  total: `net sales, line total, order line total, sales, net revenue, revenue, line amount, item total, item subtotal, line subtotal, product subtotal, row total, ext price, extended amount, thành tiền, extended price, net value, umsatz, gesamtpreis, positionswert,
    nettowert, nettoumsatz, ventes nettes, ventas netas, vendas líquidas, total ligne, total de línea, satış tutarı;
    total price, net price, amount, net amount, total, total amount, gross sales, gross amount, gross amt, amt, sales amount, total sales, subtotal, value, betrag, summe, gesamt, montant, prix total, importe, precio total, valor total, valor, tutar, toplam, сумма, 金額, 金额, 금액`,
  profit: "profit, gross profit, line profit, gewinn, rohertrag, bénéfice, beneficio, ganancia, lucro",
  order: `order id, order number, order no, order num, order nr, invoice no, invoice number, invoice, order, order name, order reference, sales order, document, document number,
    bestellnummer, bestellnr, auftragsnummer, rechnungsnummer, belegnummer, bestellung, auftrag, numéro de commande, numéro de la commande, n° de commande, n° commande, référence de la commande, id order, n° facture, commande,
    número de orden, n.º de venda, número de pedido, número del pedido, nº de pedido, número do pedido, id do pedido, id del pedido, pedido, numero ordine, ordine, sipariş numarası, sipariş no, nro orden, # de venta, número do pedido, bestelnummer, ordernummer, numer zamówienia, číslo objednávky,
    mã đơn hàng, mã hóa đơn, no. pesanan, nomor pesanan, nomor invoice, หมายเลขคำสั่งซื้อ,
    номер заказа, заказ, 注文番号, 订单号, 订单编号, 訂單編號, 受注番号, 주문번호;
    receipt number, receipt no, receipt id, receipt, ticket number, ticket no, ticket id, ticket, bill no, bill number, invoice id, sale id, basket id, transaction id, transaction no, transaction number, transaction`,
  customer: `customer id, customer number, email, email (billing), billing email, customer email, customer, kundennummer, kunde, client, cliente, müşteri no, müşteri, alıcı`,
  name: `product name, item name, lineitem name, item title, product title, listing title, menu item, description, item description, product description, title,
    artikelname, produktname, artikelbezeichnung, bezeichnung, beschreibung, nom du produit, désignation, libellé, nombre del producto, descripción, nome do produto, descrição,
    descrizione, ürün adı, nombre producto, título de la publicación, nazwa produktu, tên sản phẩm, tên hàng, nama produk, nama barang, ชื่อสินค้า, название товара, 标题, наименование, 商品名, 商品名称, 商品名稱, 상품명`,
  category:
    "category, product category, product category name, category name, product type, kategorie, catégorie, categoría, kategori",
  status: `order status, financial status, status, bestellstatus, auftragsstatus, statut de la commande, état de la commande, statut, état, estado del pedido,
    status do pedido, situação do pedido, situação, estado, stato, sipariş durumu, sipariş statüsü, durum, estado de la orden, stav, trạng thái đơn hàng, trạng thái, status pesanan, สถานะ, статус, ステータス, 订单状态, 状态, 주문상태`,
  cancelledAt:
    "cancelled at, canceled at, cancelled date, cancellation date, date cancelled, storniert am, date d'annulation, fecha de cancelación, data de cancelamento, iptal tarihi",
  time: "time, order time, time of day, uhrzeit, zeit, heure, hora, ora, saat, sipariş saati, время, 時刻, 时间, 시간",
  type: `transaction type, event type, document type, line type, belegart, belegtyp, type de document, tipo de documento, belge türü, vorgangsart, transaktionsart, type de transaction, tipo de transacción, tipo de transação, işlem tipi, işlem türü;
    type, typ, tipo, tip, tür, order type`,
  lineStatus:
    "item status, line status, line item status, order item status, positionsstatus, statut de l'article, estado del artículo, status do item, ürün durumu, payment status",
  cancelledQuantity:
    "qty canceled, qty cancelled, cancelled quantity, canceled quantity, quantity cancelled, quantity canceled, cancelled qty, stornierte menge, quantité annulée, cantidad cancelada, quantidade cancelada, iptal adedi",
  refundedQuantity: `qty refunded, refunded quantity, quantity refunded, refunded qty, refund quantity, qty returned, returned quantity, quantity returned, returned qty, return quantity,
    retourenmenge, quantité retournée, quantité remboursée, cantidad devuelta, quantidade devolvida, iade adedi`,
  parent: "parent item id, parent line id, parent line",
  currency:
    "currency, currency code, order currency, order currency code, line currency, item currency, transaction currency, währung, devise, moneda, moeda, para birimi, valuta, waluta, mata uang, валюта",
  cost: "unit cost, cost per item, cost per unit, cost price, product cost, purchase price, standard cost, einkaufspreis, prix d'achat, costo unitario, custo unitário, preço de custo, giá vốn; cost, costo, custo, coût, maliyet",
  size: "space, unit size, size, volume",
  // These are found by patterns, in `recognition/`.
  discount: "",
  orderDiscount: "",
  country: "",
  state: "",
  city: "",
  postcode: "",
};

/** Columns that are read where they are found, and that no flag names. */
const ASIDE_NAMES = {
  isShipped:
    "lineitem requires shipping, requires shipping, variant requires shipping, producto físico, produto físico, is physical, itemization type",
  vendor: "",
  /** What a ledger's row is of, where a line has several. */
  rowKind: "",
  /** What a refund pays back, where it gives no quantity. */
  refunded: "",
  /** What the buyer paid for shipping, where the line's discount may hold that too. */
  shipping: "",
  /** A discount that is not taken off, since nothing shows how. */
  openDiscount: "",
  /** The price of a unit, where the price's own cell is blank. */
  listPrice: "",
  /** What a whole order came to, where its lines have no prices. */
  orderValue: "",
  /** The line's total, where its price is read from another column. */
  lineCheck: "",
  length: "length, length cm, product length, product length cm, depth",
  width: "width, width cm, product width, product width cm",
  height: "height, height cm, product height, product height cm",
  billingCountry: "",
  billingState: "",
  billingCity: "",
  billingPostcode: "",
  /** What stands in for a blank region. */
  billingRegion: "",
};

export type Role = keyof typeof USUAL_NAMES;
export const ROLES = Object.keys(USUAL_NAMES) as Role[];

const NAMES = { ...USUAL_NAMES, ...ASIDE_NAMES };
export type Field = keyof typeof NAMES;
export const FIELDS = Object.keys(NAMES) as Field[];

/** A header, or a column's number, for each role that the usual names miss; null to leave a role unused. */
export type ColumnChoices = Partial<Record<Role, string | null>>;

const ranks = new Map<Field, string[][]>();
const namesIn = (rank: string) => rank.split(",").flatMap((name) => columnName(name.trim()) || []);

/** As `columnName` gives them. */
export const ranksOf = (role: Field) => remembered(ranks, role, () => NAMES[role].split(";").map(namesIn));

export const flagFor = (role: Role) => flagOf(`${role}Column`);
