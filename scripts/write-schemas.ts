import { writeFileSync } from "node:fs";
import { jsonSchemas, openApiDocument } from "../functions/http/openapi.ts";

for (const [name, schema] of Object.entries({ ...jsonSchemas(), openapi: openApiDocument() })) {
  writeFileSync(`schemas/${name}.json`, `${JSON.stringify(schema, null, 2)}\n`);
}
