/** The look of a result. Reports and the page share it. */

/** Each chart is drawn twice, since one drawing scaled down to a phone has text too small to read. */
export const WIDTHS = { wide: 760, narrow: 340 };

export const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2329; --soft: #4a545d; --paper: #fff; --tile: #f3f5f7; --rule: #dde2e6; --alert: #fdf3dc; --edge: #b87400; --accent: #00639c }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e8ecef; --soft: #b3bcc4; --paper: #15191d; --tile: #232a30; --rule: #39424a; --alert: #3a2f14; --edge: #e69f00; --accent: #7cc4f0 }
}
body { margin: 0; color: var(--ink); background: var(--paper); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; print-color-adjust: exact }
.report { margin: 0 auto; max-width: ${WIDTHS.wide}px; padding: 24px 16px 48px }
.title { margin: 0; color: var(--soft); font-size: 14px; font-weight: 600 }
.part { margin-top: 40px; padding-top: 20px; border-top: 2px solid var(--rule) }
.decision { margin: 8px 0 12px; font-size: 22px; font-weight: 600; line-height: 1.3 }
.lead { margin: 0 0 8px } .title + .lead, .title + div > .lead:first-child { margin-top: 10px }
.warnings { margin: 14px 0; padding: 8px 12px; list-style: none; background: var(--alert); border-left: 4px solid var(--edge); font-size: 14px }
.warnings li + li { margin-top: 8px }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 10px; margin: 18px 0 0 }
dl div { padding: 10px 12px; background: var(--tile); border-radius: 6px }
dt, .note, .legend, dd small { color: var(--soft); font-size: 13px; font-weight: 400 }
dd { margin: 2px 0 0; font-size: 18px; font-weight: 600 }
dd.long { font-size: 14px }
dd small { display: block }
figure, .table { margin: 28px 0 0 }
figure, tr, dl { break-inside: avoid }
figcaption, caption { margin: 0 0 4px; font-size: 15px; font-weight: 600; text-align: left; break-after: avoid }
figure svg { max-width: 100%; height: auto; background: none }
.legend span { display: inline-block; margin-right: 14px }
.legend i { display: inline-block; width: 12px; height: 12px; margin-right: 5px; vertical-align: -1px; outline: 1px solid #8884 }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top }
th { vertical-align: bottom; overflow-wrap: normal }
td.short { overflow-wrap: normal }
.number { text-align: right } td.number, td.code { white-space: nowrap }
.table .note { margin: 6px 0 0 }
summary { margin-top: 10px; color: var(--accent); cursor: pointer }
.narrow { display: none }
.narrow svg { width: 100% }
@media screen and (max-width: 640px) {
  .wide { display: none } .narrow { display: block } .decision { font-size: 19px }
  th, td { padding: 5px 4px } td.code { white-space: normal }
  .stacked, .stacked caption, .stacked tbody { display: block }
  .stacked thead { display: none }
  .stacked tr { display: grid; grid-template-columns: 1fr 1fr; gap: 2px 12px; padding: 8px 0; border-bottom: 1px solid var(--rule) }
  .stacked td { padding: 0; border: 0; text-align: left; white-space: normal; overflow-wrap: anywhere }
  .stacked td:empty { display: none }
  .stacked td::before { content: attr(data-label); display: block; color: var(--soft); font-size: 12px; font-weight: 400 }
  .stacked td:first-child { font-weight: 600 } .stacked td.long, .stacked td:first-child:not(.number) { grid-column: 1 / -1 }
}
@media print { .report { padding: 0; max-width: none } table { font-size: 12px } .part.sheet { break-before: page; margin: 0; padding: 0; border: 0 } }`;
