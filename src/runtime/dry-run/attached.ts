import { Content, type Data } from "../concepts/data.js";
import { missingAttachment } from "../diagnostics/catalogue/templates.js";
import { attachmentsOf } from "../library/attachments.js";
import type { PipeTemplate } from "../library/model.js";
import { placeIn } from "../library/templates.js";
import type { VariableRead } from "../template/types.js";
import type { Frame } from "./run.js";

/** Undefined where the path cannot be followed, which is another fault. */
export function valueAt({ inputs }: Frame, [name = "", ...fields]: readonly string[]): Data | undefined {
  return fields.reduce<Data | undefined>(
    (value, field) => (value instanceof Content ? value.fields.get(field) : value === null ? null : undefined),
    inputs.get(name)?.content,
  );
}

/** @quirk attachment-needed: Each image that a prompt names must be there, even under a guard, and a list of files cannot be empty. */
export function checkAttached(frame: Frame): void {
  const { pipe, run } = frame;
  const refuse = (template: PipeTemplate, read: VariableRead, isList: boolean): void =>
    run.fault(
      missingAttachment.at(placeIn(template, read.span), {
        pipe: pipe.code,
        key: template.key,
        path: read.path.join("."),
        isList,
      }),
    );
  const reported = new Set<string>();
  const isNew = (path: readonly string[]): boolean => reported.size < reported.add(path.join(".")).size;
  for (const { template, read, kind, isList } of attachmentsOf(pipe)) {
    const value = valueAt(frame, read.path);
    const isEmpty = read.path.length === 1 && Array.isArray(value) && value.length === 0;
    const isMissing = isList ? isEmpty : kind === "Image" && value === null;
    if (isMissing && isNew(read.path)) refuse(template, read, isList);
  }
  for (const template of pipe.templates) {
    for (const read of template.template.reads) {
      const isUnset = !read.guarded && read.filters.includes("with_images") && valueAt(frame, read.path) === null;
      if (isUnset && isNew(read.path)) refuse(template, read, false);
    }
  }
}
