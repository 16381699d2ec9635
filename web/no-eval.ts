/** Imported first. Zod would otherwise probe for `eval`, which the page's content policy forbids and reports. */
import * as z from "zod";

z.config({ jitless: true });
