import { Content, type Data } from "../concepts/data.js";
import { isStuff, type Memory } from "./run.js";

function published<Given extends Data>(data: Given): Given {
  if (Array.isArray(data)) return data.map(published) as Given;
  if (!(data instanceof Content)) return data;
  const { concept, fields } = data;
  if (concept.native === undefined || concept.native === "Page")
    return new Content(concept, new Map([...fields].map(([name, part]) => [name, published(part)]))) as Given;
  const url = fields.get("url");
  const isOnTheWeb = typeof url === "string" && /^https?:\/\//.test(url) && fields.get("public_url") === null;
  return isOnTheWeb ? (new Content(concept, new Map(fields).set("public_url", url)) as Given) : data;
}

/** @quirk public-url-filled: The reference gives an input's image or document that is on the web its `url` as `public_url`. */
export function withPublicUrls(inputs: Memory): Memory {
  return new Map(
    [...inputs].map(([name, held]) => [
      name,
      isStuff(held) && !held.mocked ? { ...held, content: published(held.content) } : held,
    ]),
  );
}
