import * as z from "zod";
import { fields } from "../input/fields.ts";
import { total } from "../numeric/total.ts";
import { type Manifest, manifestFields, manifestOf, transfersCsv } from "../planning/manifest.ts";
import { fileOf } from "../table/bytes.ts";
import { type JobKind, shardsField } from "./kind.ts";

const schema = fields({ kind: z.literal("manifest"), ...manifestFields, shards: shardsField });

/** Regions share the warehouse's supply, so they are one shard. */
export const manifest = {
  schema,
  plan: () => [{ value: null }],
  run: (request) => ({ value: manifestOf(request) }),

  async merge(_, [part], save): Promise<Manifest> {
    await save("transfers.csv", fileOf(transfersCsv(part!.value)));
    return part!.value;
  },

  summary: ({ on, regions }) => {
    const leaving = regions.filter(({ ship }) => ship);
    return {
      on,
      ship: leaving.length > 0,
      trucks: total(leaving, ({ trucks }) => trucks),
      cost: total(leaving, ({ cost }) => cost),
    };
  },
} satisfies JobKind<z.output<typeof schema>, null, Manifest, Manifest>;
