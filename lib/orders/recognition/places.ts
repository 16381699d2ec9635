/** The columns of the place of delivery. The billing address stands in for an order that has none. */
import { PLACE_PARTS } from "../places.ts";
import { meaningOf, phrases } from "../statuses.ts";
import type { Findings } from "./findings.ts";

const PARTS = {
  country: `country(region)?|land|pays|pais|paese|ulke|kraj|negara|${phrases("quốc gia, ประเทศ, страна, 国家, 국가")}`,
  state: `state|provinc(e|ia)(oestado|regionstate)?|county|prefecture|bundesland|estado|uf|provinsi|il|${phrases("tỉnh/thành phố, จังหวัด, область, 都道府県, 省")}`,
  city: `city|town|stadt|ort|ville|ciudad|comuna|cidade|citta|sehir|plaats|miasto|kota(kabupaten)?|regencyandcity|${phrases("TP / Quận / Huyện, город, 市区町村, 城市")}`,
  postcode: `zip(codeprefix)?|post(al)?code|postal|pincode|plz|postleitzahl|codepostal|codigopostal|cep|postakodu|kodepos|${phrases("รหัสไปรษณีย์, индекс, 郵便番号, 邮编, 우편번호")}`,
};
const OF_DELIVERY =
  "ship(ping|to)?|deliver(y|to)|recipient|destination|liefer|versand(nach)?|(de)?(livraison|envio|entrega)|teslimat";
const OF_CUSTOMER = "(end)?customers?|buyer|order|delpedido";
const OF_BILLING = "bill(ing|to)?|rechnungs?|(de)?facturation|fatura";
const FILLER = `${OF_CUSTOMER}|address|code|name|v2`;

/** Best first. */
function columnsOf(seen: Findings, part: keyof typeof PARTS, whose: string[]): number[] {
  const { sample } = seen;
  // "Delivery state" and "Estado" may be the order's.
  const isPlace = (column: number) => {
    const meanings = sample.values(column).slice(0, 50).map(meaningOf);
    return part !== "state" || 2 * meanings.filter(Boolean).length < Math.max(1, meanings.length);
  };
  return whose.flatMap((owner) => {
    const word = `(${[FILLER, owner].filter(Boolean).join("|")})*`;
    const name = new RegExp(`^(?=.*(${owner}))${word}(${PARTS[part]})${word}$`);
    return sample.columns.filter(
      (column) =>
        sample.levels[column] !== "product" &&
        name.test(sample.names[column]!) &&
        column !== seen.found.status &&
        isPlace(column),
    );
  });
}

export const BILLING = {
  country: "billingCountry",
  state: "billingState",
  city: "billingCity",
  postcode: "billingPostcode",
} as const;

export function findPlaces(seen: Findings): void {
  const { found, sample } = seen;
  const best = (columns: number[]) => columns.find((column) => sample.values(column).length > 0) ?? columns[0];
  for (const part of PLACE_PARTS) {
    if (seen.isOpen(part)) seen.set(part, best(columnsOf(seen, part, [OF_DELIVERY, ""])));
    if (seen.choices[part] === undefined) seen.set(BILLING[part], best(columnsOf(seen, part, [OF_BILLING])));
  }
  if (seen.isOpen("region")) seen.set("region", found.country ?? found.billingCountry);
  const part = PLACE_PARTS.find((one) => seen.has("region") && found[one] === found.region);
  if (part) seen.set("billingRegion", found[BILLING[part]]);
}
