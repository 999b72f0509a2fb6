import type { Concept } from "../concepts/concept.js";
import { classNameOf } from "../concepts/writing.js";
import type { Declaration, TypeModule } from "./model.js";
import { PythonFields } from "./python-fields.js";
import { classLines, docstring, INDENT, PythonFile } from "./python-file.js";

/** Natives have the runtime's classes, and a concept whose structure is a Python class has that. */
const needsClass = ({ domain, className }: Concept): boolean => domain !== "native" && className === undefined;

/** The runtime keeps `YesNoContent` in `yes_no_content`. */
function runtimeClass(file: PythonFile, code: string): string {
  const module = code.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
  return file.use(`pipelex.core.stuffs.${module}_content`, `${code}Content`);
}

/** The classes that the reference runtime makes for a method's concepts, for its functions to take and return. */
export function writeStructures({ notice, declarations }: TypeModule): string {
  const fieldNames = declarations.flatMap((one) =>
    "members" in one && one.concept && needsClass(one.concept) ? one.members.map(({ name }) => name) : [],
  );
  const file = new PythonFile(new Set(fieldNames));
  const nameOf = ({ concept }: Declaration): string => {
    if (concept && needsClass(concept)) return classNameOf(concept);
    const native = concept?.native ?? "Anything";
    return native === "Anything" ? file.use("typing", "Any") : runtimeClass(file, native);
  };
  const fields = new PythonFields(file, { nameOf, parsesFormats: false });
  const statements = declarations.flatMap((declaration) => {
    const { concept, description } = declaration;
    if (!concept || !needsClass(concept) || ("members" in declaration && declaration.isNarrowed)) return [];
    const base = "shape" in declaration ? fields.annotation(declaration.shape) : runtimeClass(file, "Structured");
    const body = "members" in declaration ? declaration.members.flatMap((one) => fields.lines(one, one.name)) : [];
    return [classLines(classNameOf(concept), base, [docstring(description, INDENT), body])];
  });
  return file.text(notice, statements);
}
