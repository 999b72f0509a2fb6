import { fits } from "../concepts/compatibility.js";
import type { Concept, Flow } from "../concepts/concept.js";
import { conformContent, contentOf, type DataPath, describeData, heldTo, Misfit } from "../concepts/conform.js";
import { Content, type Data, Moment, type Stuff } from "../concepts/data.js";
import { readMoment, splitDate } from "../concepts/moments.js";
import { NATIVES } from "../concepts/natives.js";
import type { Library } from "../library/model.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";

/** A misfit with a code other than `input.invalid`. */
export class InputMisfit extends Misfit {
  constructor(
    readonly code: string,
    path: DataPath,
    problem: string,
  ) {
    super(path, problem);
  }
}

const BARE_FORMS: Readonly<Record<string, string>> = {
  Text: "a string",
  Markdown: "a string",
  YesNo: "true or false",
  Number: "a number",
  Date: "a date as YYYY-MM-DD, such as 2026-07-07",
  Time: "a time such as 15:40",
  Image: "a URL or a path",
  Document: "a URL or a path",
  JSON: "an object",
  Dynamic: "a string",
};

export const isEnvelope = (data: Data): data is Map<string, Data> =>
  data instanceof Map && data.size === 2 && data.has("concept") && data.has("content");

/** The scalars that stand for a whole value, both bare and as an envelope's content. */
function fromScalar(data: Data, concept: Concept): Content | undefined {
  const iso = data instanceof Moment ? data.iso : typeof data === "string" ? data : undefined;
  switch (concept.native) {
    case "Text":
    case "Markdown":
      return typeof data === "string" ? contentOf(concept, { text: data }) : undefined;
    case "YesNo":
      return typeof data === "boolean" ? contentOf(concept, { yes_no: data }) : undefined;
    case "Date": {
      const parts = splitDate(iso ?? "");
      return (
        parts &&
        contentOf(concept, {
          date: new Moment("date", parts.date),
          time: parts.time ? new Moment("time", parts.time) : null,
        })
      );
    }
    case "Time": {
      const time = readMoment(iso ?? "", "time");
      return time && contentOf(concept, { time });
    }
    case "Dynamic":
      return fromScalar(data, NATIVES.Text);
    case "Anything":
      if (data instanceof Map) return contentOf(NATIVES.JSON, { json_obj: data });
      if (typeof data === "number" || typeof data === "bigint") return contentOf(NATIVES.Number, { number: data });
      return fromScalar(
        data,
        typeof data === "boolean" ? NATIVES.YesNo : data instanceof Moment ? NATIVES.Date : NATIVES.Text,
      );
    default:
      return undefined;
  }
}

function bareContent(data: Data, concept: Concept, path: DataPath): Content {
  const { native } = concept;
  const isFile = native === "Image" || native === "Document";
  const scalar = fromScalar(data, concept);
  if (scalar) return scalar;
  if (native === "Number" && (typeof data === "number" || typeof data === "bigint"))
    return contentOf(concept, { number: data });
  if (native === "JSON" && data instanceof Map) return contentOf(concept, { json_obj: data });
  if (isFile && typeof data === "string") return contentOf(concept, { url: data });
  if ((isFile || native === undefined) && data instanceof Map) return conformContent(data, concept, path);
  const form = native === undefined ? `an object with the fields of ${concept.code}` : BARE_FORMS[native];
  const problem = `must be ${form ?? `an envelope {"concept": "${concept.ref}", "content": {…}}`}, and is ${describeData(data)}`;
  throw form || typeof data !== "string"
    ? new Misfit(path, problem)
    : new InputMisfit("input.wrong_concept", path, problem);
}

function envelopeContent(data: Data, concept: Concept, path: DataPath): Content {
  const scalar = fromScalar(data, concept);
  if (scalar) return scalar;
  if (data instanceof Map) {
    if (data.has("url") && !concept.fields.has("url") && concept.native === "Text")
      throw new Misfit([...path, "url"], "is not read: text is given inline");
    return conformContent(data, concept, path);
  }
  const problem = `must be an object with the fields of ${concept.code} (${listNames(concept.fields.keys())}), and is ${describeData(data)}`;
  throw typeof data === "string" ? new InputMisfit("input.wrong_concept", path, problem) : new Misfit(path, problem);
}

function envelopeConcept(
  name: Data | undefined,
  wanted: Concept,
  library: Library,
  domain: string,
  path: DataPath,
): Concept {
  const concept = typeof name === "string" ? library.concept(name, domain) : undefined;
  if (concept && fits(concept, wanted)) return concept;
  const near = typeof name === "string" && !concept && nearestNames(name, [wanted.ref, wanted.code]).length > 0;
  const problem = concept
    ? `is ${concept.ref}, which does not fit`
    : `is ${describeData(name ?? null)}, which names no one concept`;
  throw new InputMisfit(
    "input.wrong_concept",
    path,
    `${problem}; ${near ? "did you mean" : "the pipe declares"} '${wanted.ref}'`,
  );
}

/**
 * Reads one given value. Throws a `Misfit`.
 * @quirk bare-inputs: The reference takes a bare value as well as an envelope, and reads it by the declared concept.
 */
export function readValue(data: Data, wanted: Flow, library: Library, domain: string, path: DataPath): Stuff {
  const wrapped = isEnvelope(data);
  const concept = wrapped
    ? envelopeConcept(data.get("concept"), wanted.concept, library, domain, [...path, "concept"])
    : wanted.concept;
  const [body, at] = wrapped ? [data.get("content") ?? null, [...path, "content"]] : [data, path];
  const readOne = (item: Data, itemPath: DataPath): Content => {
    if (item === null) throw new Misfit(itemPath, "is null; leave an optional input out instead");
    if (item !== body && isEnvelope(item))
      throw new Misfit(itemPath, "is an envelope inside a list; wrap the whole list once");
    return heldTo((wrapped ? envelopeContent : bareContent)(item, concept, itemPath), wanted.facts, itemPath);
  };
  const { multiplicity } = wanted;
  const miscount = (problem: string) => new InputMisfit("input.wrong_multiplicity", at, problem);
  if (multiplicity === "single" && Array.isArray(body) && wanted.concept.native !== "Dynamic")
    throw miscount("must be one value, and is a list");
  const content = Array.isArray(body) ? body.map((item, index) => readOne(item, [...at, index])) : readOne(body, at);
  const count = [content].flat().length;
  if (typeof multiplicity === "number" && count !== multiplicity && (Array.isArray(body) || !wrapped)) {
    throw miscount(`must have ${multiplicity} items, and has ${count}`);
  }
  const isListed = content instanceof Content && multiplicity !== "single" && !wrapped;
  return { concept, content: isListed ? [content] : content };
}
