import { listTool } from "./listing.js";
import { loadTools } from "./table.js";

/** The build puts this value in place of the module, so that listing the tools loads none of them. */
export const LISTED_TOOLS = (await loadTools()).map(listTool);
